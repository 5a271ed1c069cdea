//! The syntax tree. It holds places in the text, and no text.

use std::sync::Arc;

use smallvec::SmallVec;

use super::{Keyword, Span, TextEdit};
use crate::automata::{Comparison, Operator};
use crate::model::{Expect, Notion};

/// Every text has a tree: a statement that cannot be read stays in it as broken.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tree {
    pub(crate) statements: Vec<Statement>,
    /// What [`StatementKind::Steps`] refers to.
    pub(crate) steps: Vec<Step>,
    /// The first [`super::limits::DIAGNOSTICS`] errors.
    pub(crate) errors: Vec<SyntaxError>,
    pub(crate) omitted_errors: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SyntaxError {
    pub(crate) span: Span,
    pub(crate) code: &'static str,
    pub(crate) message: String,
    pub(crate) hint: Option<Hint>,
}

impl SyntaxError {
    pub(super) fn new(span: Span, message: impl Into<String>) -> Self {
        Self {
            span,
            code: "syntax",
            message: message.into(),
            hint: None,
        }
    }

    pub(super) fn with_hint(self, hint: Hint) -> Self {
        let hint = Some(hint);
        Self { hint, ..self }
    }
}

/// Advice on a fault, as a terminal prints it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Hint {
    pub(crate) message: String,
    pub(crate) fix: Option<Fix>,
}

/// A change that an editor can offer. Its edits are in order, in the file that has the fault.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fix {
    pub(crate) title: String,
    pub(crate) edits: Vec<TextEdit>,
}

impl Hint {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        let message = message.into();
        Self { message, fix: None }
    }

    pub(crate) fn with_fix(self, title: impl Into<String>, edit: TextEdit) -> Self {
        let (title, edits) = (title.into(), vec![edit]);
        let fix = Some(Fix { title, edits });
        Self { fix, ..self }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Statement {
    /// From the first token to the last, without the `;` or a comment after it.
    pub(crate) span: Span,
    pub(crate) kind: StatementKind,
}

pub(crate) type NameList = SmallVec<[Name; 1]>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum StatementKind {
    /// Consecutive lines of the plain form `p -e-> q`, as a range of [`Tree::steps`].
    Steps(std::ops::Range<usize>),
    /// Any other transition statement. The source map shares it.
    Transition(Arc<Transition>),
    /// `events`, `observable`, `unobservable`, `uncontrollable` or `alphabet`.
    Events(Keyword, Vec<ListedEvent>),
    /// `states`, `initial` or `marked`.
    States(Keyword, Members),
    Block(Box<Block>),
    /// The quoted path.
    Import(Span),
    /// `secret` or `nonsecret`.
    Secret(Keyword, Secret),
    Check(Box<Check>),
    Observe {
        events: Vec<Name>,
        intruder: Option<Name>,
    },
    Const(Span, Box<Expr>),
    Var(Box<Variable>),
    /// With the keyword that it has, or was most likely meant to have.
    Broken(Option<Keyword>),
}

impl StatementKind {
    /// `None` for transitions and for broken statements.
    pub(crate) fn keyword(&self) -> Option<Keyword> {
        match self {
            Self::Steps(_) | Self::Transition(_) | Self::Broken(_) => None,
            Self::Events(keyword, _) | Self::States(keyword, _) | Self::Secret(keyword, _) => {
                Some(*keyword)
            }
            Self::Block(block) => Some(block.keyword),
            Self::Import(_) => Some(Keyword::Import),
            Self::Check(_) => Some(Keyword::Check),
            Self::Observe { .. } => Some(Keyword::Observe),
            Self::Const(..) => Some(Keyword::Const),
            Self::Var(_) => Some(Keyword::Var),
        }
    }

    /// Whether the statement may stand in a block that starts with `block`.
    pub(crate) fn fits_in(&self, block: Keyword) -> bool {
        match self {
            Self::Broken(_) | Self::Const(..) => true,
            Self::Block(inner) if inner.keyword.is_control() => true,
            _ if block == Keyword::Intruder => self.keyword() == Some(Keyword::Observable),
            Self::Secret(keyword, _) => *keyword == Keyword::Secret && block == Keyword::Automaton,
            Self::Steps(_) | Self::Transition(_) | Self::Events(..) | Self::States(..) => true,
            Self::Block(_)
            | Self::Import(_)
            | Self::Check(_)
            | Self::Observe { .. }
            | Self::Var(_) => false,
        }
    }
}

/// One plain transition in 12 bytes: a file may have millions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    pub(super) start: u32,
    /// From `start`: the source's end, then the start and end of the event and of the target.
    pub(super) offsets: [u8; 5],
}

impl Step {
    /// The source, the event and the target, which are ASCII words.
    #[inline]
    pub(crate) fn names(self) -> [Span; 3] {
        let [a, b, c, d, e] = self.offsets.map(|offset| self.start + u32::from(offset));
        [(self.start, a), (b, c), (d, e)].map(|(start, end)| Span { start, end })
    }
}

/// A name as it is written. Its text is that of its stem (see [`super::read_name`]) and the values
/// of its index.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Name {
    pub(crate) stem: Span,
    pub(crate) index: Option<Box<Index>>,
}

impl Name {
    pub(crate) fn plain(stem: Span) -> Self {
        Self { stem, index: None }
    }

    pub(crate) fn span(&self) -> Span {
        self.stem
            .to(self.index.as_ref().map_or(self.stem, |index| index.closing))
    }

    pub(crate) fn ranges(&self) -> &[Range] {
        self.index.as_ref().map_or(&[], |index| &index.ranges)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Index {
    pub(crate) ranges: Box<[Range]>,
    pub(crate) closing: Span,
}

/// `low..high`, or one number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Range {
    pub(crate) low: Expr,
    pub(crate) high: Option<Expr>,
}

impl Range {
    pub(crate) fn span(&self) -> Span {
        self.low
            .span
            .to(self.high.as_ref().unwrap_or(&self.low).span)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Expr {
    pub(crate) span: Span,
    pub(crate) kind: ExprKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ExprKind {
    /// `None` where it does not fit in 64 bits.
    Number(Option<i64>),
    /// A constant, a loop name or a variable.
    Name(Name),
    Negated(Box<Expr>),
    Abs(Box<Expr>),
    /// Worked from left to right. It is a list, so that a long sum does not make the tree deep.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Transition {
    pub(crate) source: Name,
    pub(crate) events: NameList,
    pub(crate) targets: NameList,
    pub(crate) clause: Option<Box<Clause>>,
}

/// What follows the targets: `if …`, `do …` or both.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Clause {
    pub(crate) span: Span,
    pub(crate) guard: Option<Condition>,
    pub(crate) assignments: Vec<(Name, Range)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Variable {
    pub(crate) name: Name,
    pub(crate) values: Range,
    pub(crate) initial: Range,
}

/// `a`, or after `observable` also `a as x`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ListedEvent {
    pub(crate) name: Name,
    pub(crate) mask: Option<Name>,
}

impl ListedEvent {
    pub(crate) fn span(&self) -> Span {
        self.name
            .stem
            .to(self.mask.as_ref().unwrap_or(&self.name).span())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Members {
    All(Span),
    None(Span),
    Listed(Vec<Name>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Block {
    pub(crate) keyword: Keyword,
    pub(crate) header: Header,
    /// From `{` to `}`, or as far as an unclosed block is taken to reach.
    pub(crate) braces: Option<Span>,
    pub(crate) body: Vec<Statement>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Header {
    /// Of `automaton`, `language` and `intruder`, with the quoted path after `from`.
    Named(Name, Option<Span>),
    For(Vec<(Span, Range)>),
    /// Of `if`, and of `else if`. An `else` is the statement after the branch before it.
    If(Condition),
    Else,
    Broken,
}

impl Block {
    pub(crate) fn name(&self) -> Option<&Name> {
        match &self.header {
            Header::Named(name, _) => Some(name),
            _ => None,
        }
    }

    pub(crate) fn from(&self) -> Option<Span> {
        match self.header {
            Header::Named(_, from) => from,
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Secret {
    States(Vec<Condition>),
    /// Empty for `pairs none`.
    Pairs(Vec<Pair>),
    Language(Regex),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Pair {
    pub(crate) first_span: Span,
    pub(crate) first: Condition,
    pub(crate) last: Condition,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Condition {
    All(Span),
    None(Span),
    Marked(Span),
    State(Name),
    /// `AUTOMATON.state`.
    Qualified(Name, Name),
    Compare(Comparison, Box<[Expr; 2]>),
    Not(Box<Condition>),
    And(Vec<Condition>),
    Or(Vec<Condition>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Regex {
    None(Span),
    Eps(Span),
    Any(Span),
    /// An event or a language.
    Name(Name),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Star(Box<Regex>),
    Plus(Box<Regex>),
    Optional(Box<Regex>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Check {
    pub(crate) strong: Option<Span>,
    /// With its words, K included. The K of [`Notion::Kso`] is in `k`.
    pub(crate) notion: (Notion, Span),
    pub(crate) k: Option<Expr>,
    /// The secret after `of`, and the place of both.
    pub(crate) of: Option<(Span, Condition)>,
    pub(crate) intruder: Option<Name>,
    /// With the word after `expect`.
    pub(crate) expect: Option<(Expect, Span)>,
}
