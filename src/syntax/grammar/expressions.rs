//! Names, numbers, conditions and regular expressions.

use chumsky::prelude::{IterParser, Parser, choice, empty};

use super::tokens::Wanted::{Described, LastResort, Unsaid};
use super::tokens::{Reader, Rule, later};
use crate::automata::{Comparison, Operator};
use crate::syntax::tree::{Condition, Expr, ExprKind, Index, Name, Range, Regex};
use crate::syntax::{Span, Token, TokenKind};

pub(in crate::syntax) const STATE_WORDS: [&str; 6] = ["all", "none", "marked", "not", "and", "or"];

pub(super) fn is_number(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_digit())
}

impl<'a> Reader<'a> {
    pub(super) fn indexed(&'a self, stem: impl Rule<'a, Span>) -> impl Rule<'a, Name> {
        let index = self.unsaid("[").ignore_then(later!(self.index()));
        stem.then(index.or_not())
            .map(|(stem, index)| Name { stem, index })
    }

    fn index(&'a self) -> impl Rule<'a, Box<Index>> {
        let ranges = self.list(self.range()).then(self.word("]"));
        ranges.map(|(mut ranges, closing)| {
            // A copy, since shrinking in place leaves holes: a file may have millions of these.
            let ranges = ranges.drain(..).collect();
            Box::new(Index { ranges, closing })
        })
    }

    pub(super) fn name(&'a self, what: &'static str) -> impl Rule<'a, Name> {
        self.indexed(self.stem(Described(what), &[]))
    }

    pub(super) fn range(&'a self) -> impl Rule<'a, Range> {
        let high = self.unsaid("..").ignore_then(self.expr());
        self.expr()
            .then(high.or_not())
            .map(|(low, high)| Range { low, high })
    }

    pub(super) fn expr(&'a self) -> impl Rule<'a, Expr> {
        later!(self.chain(
            self.product(),
            &[("+", Operator::Add), ("-", Operator::Subtract)]
        ))
    }

    fn product(&'a self) -> impl Rule<'a, Expr> {
        use Operator::{Divide, Multiply, Remainder};
        self.chain(
            later!(self.factor()),
            &[("*", Multiply), ("/", Divide), ("%", Remainder)],
        )
    }

    fn operator(&'a self, signs: &'static [(&'static str, Operator)]) -> impl Rule<'a, Operator> {
        self.select(Unsaid, move |token| {
            let found = signs.iter().find(|sign| sign.0 == self.spelling(token));
            found.map(|sign| sign.1)
        })
    }

    fn chain(
        &'a self,
        operand: impl Rule<'a, Expr>,
        signs: &'static [(&'static str, Operator)],
    ) -> impl Rule<'a, Expr> {
        let rest = self
            .operator(signs)
            .then(operand.clone())
            .repeated()
            .collect();
        operand.then(rest).map(
            |(first, rest): (Expr, Vec<(Operator, Expr)>)| match rest.last() {
                None => first,
                Some((_, last)) => Expr {
                    span: first.span.to(last.span),
                    kind: ExprKind::Chain(Box::new(first), rest),
                },
            },
        )
    }

    fn factor(&'a self) -> impl Rule<'a, Expr> {
        let named = self
            .name("a number")
            .map(|name| match name.stem.of(self.text) {
                digits if is_number(digits) && name.index.is_none() => {
                    ExprKind::Number(digits.parse().ok())
                }
                _ => ExprKind::Name(name),
            });
        let two = self.expr().then_ignore(self.word(",")).then(self.expr());
        let extreme = self.operator(&[("min", Operator::Min), ("max", Operator::Max)]);
        let extreme = extreme.then(self.parenthesised(two));
        let abs = self
            .unsaid("abs")
            .ignore_then(self.parenthesised(self.expr()));
        let atom = choice((
            extreme.map(|(operator, (a, b))| ExprKind::Chain(Box::new(a), vec![(operator, b)])),
            abs.map(|inner| ExprKind::Abs(Box::new(inner))),
            named,
            self.parenthesised(self.expr()).map(|inner| inner.kind),
        ));
        let negated = self.unsaid("-").repeated().count().then(self.spanned(atom));
        self.spanned(negated)
            .map(|((dashes, (kind, inner)), span)| Expr {
                span,
                kind: match dashes % 2 {
                    0 => kind,
                    _ => ExprKind::Negated(Box::new(Expr { span: inner, kind })),
                },
            })
    }

    fn comparison(&'a self) -> impl Rule<'a, Condition> {
        use Comparison::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
        let sign = self.select(LastResort("a comparison such as `==`"), move |token| {
            let mut all = [Equal, Unequal, Less, AtMost, Greater, AtLeast].into_iter();
            all.find(|comparison| comparison.sign() == self.spelling(token))
        });
        let sides = self.expr().then(sign).then(self.expr());
        sides.map(|((left, sign), right)| Condition::Compare(sign, Box::new([left, right])))
    }

    pub(super) fn condition(&'a self) -> impl Rule<'a, Condition> {
        later!({
            let both = joined(
                later!(self.truth()),
                self.unsaid("and").ignored(),
                Condition::And,
            );
            joined(both, self.unsaid("or").ignored(), Condition::Or)
        })
    }

    fn truth(&'a self) -> impl Rule<'a, Condition> {
        let first = self.indexed(self.stem(Described("a state"), &STATE_WORDS));
        let state = first.then(self.unsaid(".").ignore_then(self.name("a state")).or_not());
        let atom = choice((
            self.comparison(),
            state.map(|(first, second)| match second {
                Some(state) => Condition::Qualified(first, state),
                None => Condition::State(first),
            }),
            self.unsaid("all").map(Condition::All),
            self.unsaid("none").map(Condition::None),
            self.unsaid("marked").map(Condition::Marked),
            self.parenthesised(self.condition()),
        ));
        let negated = self.unsaid("not").repeated().count().then(atom);
        negated.map(|(negations, atom)| match negations % 2 {
            0 => atom,
            _ => Condition::Not(Box::new(atom)),
        })
    }

    pub(super) fn regex(&'a self) -> impl Rule<'a, Regex> {
        later!({
            let sequence = joined(later!(self.repetition()), empty(), Regex::Sequence);
            joined(sequence, self.unsaid("|").ignored(), Regex::Choice)
        })
    }

    fn repetition(&'a self) -> impl Rule<'a, Regex> {
        use TokenKind::{Plus, Question, Star};
        let atom = choice((
            self.unsaid("none").map(Regex::None),
            self.unsaid("eps").map(Regex::Eps),
            self.unsaid("any").map(Regex::Any),
            self.indexed(self.stem(LastResort("an event or a language"), &[]))
                .map(Regex::Name),
            self.parenthesised(self.regex()),
        ));
        let operator = self.select(Unsaid, |token| {
            matches!(token.kind, Star | Plus | Question).then_some(token.kind)
        });
        atom.foldl(operator.repeated(), repeat)
    }
}

/// Terms between operators. One term alone stands for itself.
fn joined<'a, O: 'a>(
    term: impl Rule<'a, O>,
    operator: impl Rule<'a, ()>,
    join: fn(Vec<O>) -> O,
) -> impl Rule<'a, O> {
    let more = operator.ignore_then(term.clone()).repeated().collect();
    term.then(more).map(move |(first, mut terms): (O, Vec<O>)| {
        if terms.is_empty() {
            return first;
        }
        terms.insert(0, first);
        join(terms)
    })
}

/// Two like operators are one, and two different ones are a star.
fn repeat(operand: Regex, operator: TokenKind) -> Regex {
    match (operand, operator) {
        (same @ Regex::Plus(_), TokenKind::Plus) => same,
        (same @ Regex::Optional(_), TokenKind::Question) => same,
        (Regex::Star(inner) | Regex::Plus(inner) | Regex::Optional(inner), _) => Regex::Star(inner),
        (operand, TokenKind::Plus) => Regex::Plus(Box::new(operand)),
        (operand, TokenKind::Question) => Regex::Optional(Box::new(operand)),
        (operand, _) => Regex::Star(Box::new(operand)),
    }
}

/// Where a regular expression has a `+` between two operands that is not spelt as the repetition
/// `a+ b` is.
pub(in crate::syntax) fn textbook_unions(tokens: &[Token]) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    (1..tokens.len().saturating_sub(1)).filter(move |&at| {
        let [before, plus, after] = [tokens[at - 1], tokens[at], tokens[at + 1]];
        depth += i32::from(plus.kind == TokenKind::OpenBracket);
        depth -= i32::from(plus.kind == TokenKind::CloseBracket);
        (depth, plus.kind) == (0, TokenKind::Plus)
            && (after.kind.is_name() || after.kind == TokenKind::OpenParen)
            && (before.span.end != plus.span.start || plus.span.end == after.span.start)
    })
}
