//! Statements. The first tokens pick a small parser, so none is built in vain.

use std::cell::RefCell;
use std::sync::Arc;

use chumsky::prelude::{IterParser, Parser, any, choice, end};

use super::expressions::{is_number, textbook_unions};
use super::tokens::Wanted::{self, Described, LastResort, Spelt};
use super::tokens::{Reader, Rule, later};
use crate::model::{Expect, Notion};
use crate::syntax::tree::{
    Block, Check, Clause, Header, ListedEvent, Members, Name, NameList, Pair, Secret,
    StatementKind, Transition, Variable,
};
use crate::syntax::{Keyword, Span, Token, TokenKind, keyword_of, limits};

const MOST_LOOP_NAMES: usize = 16;

/// Why some tokens are no statement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::syntax) enum Mismatch {
    /// The index of the first token that does not fit, or the number of tokens; and what would.
    At(usize, Vec<String>),
    TooDeep(Span),
}

/// Reads a statement, or a block's header without its `{`. `tokens` holds no comment or line end.
pub(in crate::syntax) fn statement(
    text: &str,
    tokens: &[Token],
) -> Result<StatementKind, Mismatch> {
    refuse_deep_nesting(tokens)?;
    let (keyword, refusal) = (keyword_of(text, tokens), None);
    match (Reader {
        text,
        tokens,
        refusal,
    })
    .statement(keyword)
    {
        Some(StatementKind::Secret(_, Secret::Language(_)))
            if let Some(plus) = textbook_unions(tokens).next() =>
        {
            Err(Mismatch::At(plus, vec!["`|`".into()]))
        }
        Some(statement) => Ok(statement),
        None => Err(mismatch(text, tokens, keyword)),
    }
}

/// Reads a faulty statement again, with a line end for the rules to refuse.
fn mismatch(text: &str, tokens: &[Token], keyword: Option<Keyword>) -> Mismatch {
    let span = Span::at(tokens.last().map_or(0, |last| last.span.end));
    let line_end = Token {
        kind: TokenKind::Newline,
        span,
    };
    let reader = Reader {
        text,
        tokens: &[tokens, &[line_end]].concat(),
        refusal: Some(RefCell::default()),
    };
    reader.statement(keyword);
    let refusal = reader.refusal.unwrap_or_default().into_inner();
    let named = |last_resort: bool| -> Vec<String> {
        let words = refusal.wanted.iter().filter_map(|wanted| match *wanted {
            Spelt(word) => Some(format!("`{word}`")),
            Described(what) => Some(what.into()),
            LastResort(what) => last_resort.then(|| what.into()),
            Wanted::Unsaid => None,
        });
        words.collect()
    };
    let at = tokens.partition_point(|token| token.span.start < refusal.offset);
    Mismatch::At(at, named(named(false).is_empty()))
}

/// Brackets alone make a tree deep: runs of operators are folded or listed as they are read.
fn refuse_deep_nesting(tokens: &[Token]) -> Result<(), Mismatch> {
    use TokenKind::{CloseBracket, CloseParen, OpenBracket, OpenParen};
    let mut depth = 0;
    for token in tokens {
        match token.kind {
            OpenParen | OpenBracket if depth == limits::NESTING => {
                return Err(Mismatch::TooDeep(token.span));
            }
            OpenParen | OpenBracket => depth += 1,
            CloseParen | CloseBracket => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}

impl<'a> Reader<'a> {
    fn statement(&'a self, keyword: Option<Keyword>) -> Option<StatementKind> {
        let Some(keyword) = keyword else {
            return self.read(self.transition(), "the end of the line");
        };
        let header = match keyword {
            Keyword::Automaton | Keyword::Language | Keyword::Intruder => {
                self.header(self.named(keyword))
            }
            Keyword::For => self.header(self.loops()),
            Keyword::If => self.header(self.condition().map(Header::If)),
            Keyword::Else => {
                let condition = self.word("if").ignore_then(self.condition()).or_not();
                self.header(condition.map(|it| it.map_or(Header::Else, Header::If)))
            }
            Keyword::Events
            | Keyword::Observable
            | Keyword::Unobservable
            | Keyword::Uncontrollable
            | Keyword::Alphabet => return self.rest(self.events(keyword)),
            Keyword::States | Keyword::Initial | Keyword::Marked => {
                return self.rest(self.members(keyword));
            }
            Keyword::Import => return self.rest(self.path().map(StatementKind::Import)),
            Keyword::Secret | Keyword::Nonsecret => {
                return Some(StatementKind::Secret(keyword, self.secret()?));
            }
            Keyword::Check => return self.rest(self.check()),
            Keyword::Observe => return self.rest(self.observe()),
            Keyword::Const => return self.rest(self.constant()),
            Keyword::Var => return self.rest(self.variable()),
        };
        Some(StatementKind::Block(Box::new(Block {
            keyword,
            header: header?,
            braces: None,
            body: Vec::new(),
        })))
    }

    /// Reads all the tokens, or says that `ending` could have come.
    fn read<O: 'a>(&'a self, rule: impl Rule<'a, O>, ending: &'static str) -> Option<O> {
        let ending = end().or(self.token(Described(ending), |_| false).ignored());
        rule.then_ignore(ending).parse(self.tokens).into_output()
    }

    /// Reads what follows the keyword.
    fn rest<O: 'a>(&'a self, rule: impl Rule<'a, O>) -> Option<O> {
        self.read(any().ignore_then(rule), "the end of the line")
    }

    fn header(&'a self, rule: impl Rule<'a, Header>) -> Option<Header> {
        self.read(any().ignore_then(rule), "`{`")
    }

    fn transition(&'a self) -> impl Rule<'a, StatementKind> {
        let names = |what: &'static str| {
            let more = self.word(",").ignore_then(self.name(what)).repeated();
            let first = self.name(what).map(|first| NameList::from([first]));
            first.foldl(more, |mut names, name| {
                names.push(name);
                names
            })
        };
        let clause = end().to(None).or(later!(self.clause()));
        (self.name("a statement").then_ignore(self.word("-")))
            .then(names("an event").then_ignore(self.word("->")))
            .then(names("a target state"))
            .then(clause)
            .map(|(((source, events), targets), clause)| {
                StatementKind::Transition(Arc::new(Transition {
                    source,
                    events,
                    targets,
                    clause,
                }))
            })
    }

    fn clause(&'a self) -> impl Rule<'a, Option<Box<Clause>>> {
        let guard = self.word("if").ignore_then(self.condition());
        let assignment = self
            .name("a variable")
            .then_ignore(self.word(":="))
            .then(self.range());
        let assignments = self.word("do").ignore_then(self.list(assignment));
        let clause = choice((
            guard.map(Some).then(assignments.clone().or_not()),
            assignments.map(|assignments| (None, Some(assignments))),
        ));
        let clause = self.spanned(clause).map(|((guard, assignments), span)| {
            let assignments = assignments.unwrap_or_default();
            Box::new(Clause {
                span,
                guard,
                assignments,
            })
        });
        clause.or_not()
    }

    fn events(&'a self, keyword: Keyword) -> impl Rule<'a, StatementKind> {
        let masks = self
            .unsaid("as")
            .filter(move |_| keyword == Keyword::Observable);
        let mask = masks.ignore_then(self.name("the name that the intruder sees"));
        let event = self.name("an event").then(mask.or_not());
        let events = self.list(event.map(|(name, mask)| ListedEvent { name, mask }));
        events.map(move |events| StatementKind::Events(keyword, events))
    }

    fn members(&'a self, keyword: Keyword) -> impl Rule<'a, StatementKind> {
        let taken: &[&str] = match keyword {
            Keyword::States => &[],
            _ => &["all", "none"],
        };
        let members = choice((
            self.list(self.indexed(self.stem(Described("a state"), taken)))
                .map(Members::Listed),
            self.unsaid("all").map(Members::All),
            self.unsaid("none").map(Members::None),
        ));
        members.map(move |members| StatementKind::States(keyword, members))
    }

    fn named(&'a self, keyword: Keyword) -> impl Rule<'a, Header> {
        let from = any().filter(move |_| keyword != Keyword::Intruder).rewind();
        let from = from.then(self.word("from")).ignore_then(self.path());
        self.name("a name")
            .then(from.or_not())
            .map(|(name, from)| Header::Named(name, from))
    }

    /// The name of a constant, a loop or a variable, which must not read as a number.
    fn declared(&'a self) -> impl Rule<'a, Span> {
        let wanted = Described("a name");
        let no_number = self.token(wanted, move |token| !is_number(self.spelling(token)));
        no_number.rewind().ignore_then(self.stem(wanted, &[]))
    }

    fn loops(&'a self) -> impl Rule<'a, Header> {
        let one = self
            .declared()
            .then_ignore(self.word("in"))
            .then(self.range());
        // Each is a level of nesting.
        let loops = one
            .separated_by(self.word(","))
            .at_least(1)
            .at_most(MOST_LOOP_NAMES);
        loops.collect().map(Header::For)
    }

    fn constant(&'a self) -> impl Rule<'a, StatementKind> {
        let constant = self
            .declared()
            .then_ignore(self.word("="))
            .then(self.expr());
        constant.map(|(name, value)| StatementKind::Const(name, Box::new(value)))
    }

    fn variable(&'a self) -> impl Rule<'a, StatementKind> {
        (self.indexed(self.declared()))
            .then(self.word("in").ignore_then(self.range()))
            .then(self.word("=").ignore_then(self.range()))
            .map(|((name, values), initial)| {
                StatementKind::Var(Box::new(Variable {
                    name,
                    values,
                    initial,
                }))
            })
    }

    fn intruder(&'a self) -> impl Rule<'a, Option<Name>> {
        self.word("by")
            .ignore_then(self.name("an intruder"))
            .or_not()
    }

    fn observe(&'a self) -> impl Rule<'a, StatementKind> {
        let observe = self.list(self.name("an event")).then(self.intruder());
        observe.map(|(events, intruder)| StatementKind::Observe { events, intruder })
    }

    fn check(&'a self) -> impl Rule<'a, StatementKind> {
        let notion = |has_k: bool| {
            self.select(Described("a notion of opacity"), move |token| {
                Notion::named(self.spelling(token)).filter(|it| it.window().is_some() == has_k)
            })
        };
        let starts_k = self.token(Described("a number of steps"), move |token| {
            let is_clause = matches!(self.spelling(token), "of" | "by" | "expect" | "max");
            (token.kind.is_name() && !is_clause) || token.kind == TokenKind::OpenParen
        });
        let notion = choice((
            notion(true).then(starts_k.rewind().ignore_then(self.expr()).map(Some)),
            notion(true)
                .then(self.word("max"))
                .map(|_| (Notion::KsoMax, None)),
            notion(false).map(|notion| (notion, None)),
        ));
        let verdict = choice((
            self.word("leak").map(|word| (Expect::Leak, word)),
            self.word("opaque").map(|word| (Expect::Opaque, word)),
        ));
        (self.unsaid("strong").or_not())
            .then(self.spanned(notion))
            .then(
                self.spanned(self.word("of").ignore_then(self.condition()))
                    .or_not(),
            )
            .then(self.intruder())
            .then(self.word("expect").ignore_then(verdict).or_not())
            .map(
                |((((strong, ((notion, k), words)), of), intruder), expect)| {
                    let (notion, of) = (
                        (notion, words),
                        of.map(|(condition, span)| (span, condition)),
                    );
                    StatementKind::Check(Box::new(Check {
                        strong,
                        notion,
                        k,
                        of,
                        intruder,
                        expect,
                    }))
                },
            )
    }

    fn secret(&'a self) -> Option<Secret> {
        match self.tokens.get(1).map(|token| self.spelling(token)) {
            Some("pairs") => self
                .rest(any().ignore_then(self.pairs()))
                .map(Secret::Pairs),
            Some("language") => self
                .rest(any().ignore_then(self.regex()))
                .map(Secret::Language),
            _ => self.rest(self.list(self.condition())).map(Secret::States),
        }
    }

    fn pairs(&'a self) -> impl Rule<'a, Vec<Pair>> {
        let first = self.spanned(self.condition()).then_ignore(self.word(","));
        let sides = first
            .then(self.condition())
            .delimited_by(self.word("("), self.word(")"));
        let pair = sides.map(|((first, first_span), last)| Pair {
            first_span,
            first,
            last,
        });
        self.list(pair).or(self.unsaid("none").map(|_| Vec::new()))
    }
}
