//! What a file of another tool holds, with the way back to its text.

use crate::automata::{Automaton, Comparison, EventId, StateExpr, Term, Variable};

/// Bytes of the decoded text.
pub(crate) type Span = std::ops::Range<usize>;

/// All names are in NFC. Those of events are distinct, as are those of automata, and those of
/// one automaton's states.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Foreign {
    /// The automata's event ids are indices into this list.
    pub(crate) events: Vec<ForeignEvent>,
    /// At least one.
    pub(crate) automata: Vec<ForeignAutomaton>,
    /// The automata's clauses refer to them by their index here. Their names are distinct.
    pub(crate) variables: Vec<ForeignVariable>,
    /// What was skipped or mended. None of it changes a run or an observation.
    pub(crate) notes: Vec<Remark>,
    pub(crate) warnings: Vec<Warning>,
    /// The constants that `-D` can set.
    pub(crate) constants: Vec<String>,
}

impl Foreign {
    /// Where its names are written.
    pub(super) fn name_spans(&self) -> impl Iterator<Item = Span> {
        let named = self
            .automata
            .iter()
            .filter(|part| !part.automaton.name.is_empty());
        let states = self.automata.iter().flat_map(|part| &part.state_spans);
        let events = self.events.iter().map(|event| &event.span);
        let variables = self.variables.iter().map(|variable| &variable.span);
        events
            .chain(variables)
            .chain(named.map(|part| &part.span))
            .chain(states)
            .cloned()
    }
}

/// What a reader gets beside the text.
#[derive(Default)]
pub(crate) struct Setting<'s> {
    /// The values of `-D`.
    pub(crate) defines: &'s [(String, i64)],
    /// See [`super::TextEncoding::guessed`].
    pub(crate) guessed: &'s [Span],
    pub(crate) beside: Option<&'s mut Beside<'s>>,
}

/// Gives the text of a file in the same folder, or says why not.
pub(crate) type Beside<'s> = dyn FnMut(&str) -> Result<String, String> + 's;

/// A reason to doubt that the model is what its author meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Warning {
    pub(crate) code: &'static str,
    pub(crate) remark: Remark,
    /// If there are any, it lapses once statements say what is seen of all these events.
    pub(crate) settled_by: Vec<EventId>,
}

impl Warning {
    pub(super) fn new(code: &'static str, remark: Remark) -> Self {
        Self {
            code,
            remark,
            settled_by: Vec::new(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ForeignEvent {
    pub(crate) name: String,
    /// Its declaration, or its first use.
    pub(crate) span: Span,
    pub(crate) observable: bool,
    pub(crate) controllable: bool,
    /// The file says both that it is observable and that it is not. This is an error, unless a
    /// statement settles it.
    pub(crate) dispute: Option<Remark>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ForeignVariable {
    pub(crate) variable: Variable,
    pub(crate) span: Span,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct ForeignAutomaton {
    /// Its name is empty where the file's one automaton has none. It may lack an initial state.
    pub(crate) automaton: Automaton,
    /// Its name, or the place where it starts.
    pub(crate) span: Span,
    /// For each state, its declaration or its first use.
    pub(crate) state_spans: Vec<Span>,
    /// One entry for each transition.
    pub(crate) transition_spans: Vec<TransitionSpans>,
}

/// Where a transition's three names stand. They may be on different lines.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct TransitionSpans {
    pub(crate) source: Span,
    pub(crate) event: Span,
    pub(crate) target: Span,
}

/// An error or a note on a place in the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Remark {
    pub(crate) span: Span,
    pub(crate) message: String,
    /// What to do about it.
    pub(crate) help: Option<String>,
}

impl Remark {
    pub(super) fn new(span: Span, message: impl Into<String>) -> Self {
        Self {
            span,
            message: message.into(),
            help: None,
        }
    }

    pub(super) fn with_help(self, help: impl Into<String>) -> Self {
        let help = Some(help.into());
        Self { help, ..self }
    }
}

impl From<Remark> for Vec<Remark> {
    fn from(error: Remark) -> Self {
        vec![error]
    }
}

pub(super) fn is_among(variable: usize, values: &[std::ops::RangeInclusive<i64>]) -> StateExpr {
    let is = |comparison: Comparison, bound: &i64| {
        let sides = [Term::Variable(variable), Term::Number(*bound)];
        StateExpr::Compare(comparison, Box::new(sides))
    };
    let ranges = values
        .iter()
        .map(|range| match range.start() == range.end() {
            true => is(Comparison::Equal, range.start()),
            false => StateExpr::And(vec![
                is(Comparison::AtLeast, range.start()),
                is(Comparison::AtMost, range.end()),
            ]),
        });
    StateExpr::Or(ranges.collect())
}
