//! The way back from a model to its source. Each list runs parallel to the model's.

use std::fmt;
use std::ops::Range;

use super::{FileId, Location, Sources};
use crate::automata::{EventId, StateId, SymbolId};
use crate::model::SecretKind;
use crate::syntax::Span;

#[derive(Clone, Debug, Default)]
pub(crate) struct SourceMap {
    /// Where each event is declared.
    pub(crate) events: Vec<Location>,
    pub(crate) automata: Vec<AutomatonPlace>,
    pub(crate) languages: Vec<AutomatonPlace>,
    pub(crate) intruders: Vec<BlockPlace>,
    /// Every `secret` and `nonsecret` statement.
    pub(crate) secrets: Vec<SecretPlace>,
    pub(crate) checks: Vec<CheckPlace>,
    pub(crate) observations: Vec<ObservePlace>,
    /// Empty unless [`super::Input::index_names`] is set. Sorted by location.
    pub(crate) occurrences: Vec<Occurrence>,
}

impl SourceMap {
    /// Where a symbol is declared, in another tool's file too. `None` for a mask.
    pub(crate) fn declaration(&self, symbol: Symbol) -> Option<Location> {
        match symbol {
            Symbol::Event(event) => Some(self.events[event.index()]),
            Symbol::Mask(..) => None,
            Symbol::State(index, state) => Some(self.automata[index].states[state.index()]),
            Symbol::LanguageState(index, state) => {
                Some(self.languages[index].states[state.index()])
            }
            Symbol::Automaton(index) => self.automata[index].block.name,
            Symbol::Language(index) => self.languages[index].block.name,
            Symbol::Intruder(index) => self.intruders[index].name,
        }
    }

    /// The name that a cursor touches.
    pub(crate) fn occurrence_at(&self, file: FileId, offset: u32) -> Option<&Occurrence> {
        let after = self.occurrences.partition_point(|found| {
            (found.location.file, found.location.span.start) <= (file, offset)
        });
        let found = self.occurrences[..after].last()?;
        (found.location.file == file && found.location.span.touches(offset)).then_some(found)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct BlockPlace {
    /// The whole block. For an automaton at top level, its first statement.
    pub(crate) statement: Location,
    /// `None` where no text names it.
    pub(crate) name: Option<Location>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct AutomatonPlace {
    pub(crate) block: BlockPlace,
    /// Each state's place in `states`, or else in its first transition.
    pub(crate) states: Vec<Location>,
    /// Where `initial` statements name each initial state, sorted. Empty for another tool's file.
    pub(crate) initial: Vec<(StateId, Location)>,
    pub(super) transitions: Vec<(FileId, Places)>,
}

/// The places of consecutive transitions of an automaton.
#[derive(Clone, Debug)]
pub(super) enum Places {
    /// A range of the file's [`crate::syntax::Tree::steps`].
    Steps(Range<usize>),
    Listed(Vec<[Span; 3]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TransitionPlace {
    pub(crate) source: Location,
    pub(crate) event: Location,
    pub(crate) target: Location,
}

impl AutomatonPlace {
    /// The place of each of the automaton's transitions, in their order.
    pub(crate) fn transitions<'a>(
        &'a self,
        sources: &'a Sources,
    ) -> impl Iterator<Item = TransitionPlace> + 'a {
        self.transitions.iter().flat_map(|(file, places)| {
            let (steps, listed) = match places {
                Places::Steps(range) => (&sources[*file].tree.steps[range.clone()], &[][..]),
                Places::Listed(listed) => (&[][..], &listed[..]),
            };
            let spans = steps.iter().map(|step| step.names());
            spans.chain(listed.iter().copied()).map(|spans| {
                let [source, event, target] = spans.map(|span| file.at(span));
                TransitionPlace {
                    source,
                    event,
                    target,
                }
            })
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SecretPlace {
    pub(crate) statement: Location,
    /// False for `nonsecret`.
    pub(crate) secret: bool,
    pub(crate) kind: SecretKind,
}

/// The value of each loop name around a statement, the outermost first. Shown as `i = 2, j = 0`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct LoopValues(pub(crate) Vec<(String, i64)>);

impl fmt::Display for LoopValues {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let each = self
            .0
            .iter()
            .map(|(name, value)| format!("{name} = {value}"));
        out.write_str(&each.collect::<Vec<String>>().join(", "))
    }
}

/// The checks of one statement in a loop share its `statement`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CheckPlace {
    pub(crate) statement: Location,
    /// The word after `expect`.
    pub(crate) expect: Option<Location>,
    pub(crate) loop_values: LoopValues,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ObservePlace {
    pub(crate) statement: Location,
    /// One for each symbol of the observation.
    pub(crate) events: Vec<Location>,
    pub(crate) loop_values: LoopValues,
}

/// What a name stands for. Indices are into the model's lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Symbol {
    Event(EventId),
    /// A name after `as` in one intruder's view (`None` for the top level's). Where that view
    /// also shows an event of that name as itself, the name is the [`Symbol::Event`].
    Mask(Option<usize>, SymbolId),
    State(usize, StateId),
    LanguageState(usize, StateId),
    Automaton(usize),
    Language(usize),
    Intruder(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Occurrence {
    /// The whole token, quotes included.
    pub(crate) location: Location,
    pub(crate) symbol: Symbol,
    /// True for one occurrence of each symbol, unless it is declared in no `.des` file.
    pub(crate) declares: bool,
}

/// An `import` or a `from`, whether or not its file could be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Import {
    /// The quoted path.
    pub(crate) location: Location,
    /// As the loader was asked for it.
    pub(crate) path: std::path::PathBuf,
    pub(crate) file: Option<FileId>,
}
