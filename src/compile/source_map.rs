//! The way back from a model to its source. Each list runs parallel to the model's.

use std::ops::Range;
use std::sync::Arc;

use super::{FileId, Location, LoopValues, Round, Scopes, Sources};
use crate::automata::{EventId, StateId, SymbolId};
use crate::model::SecretKind;
use crate::syntax::Span;
use crate::syntax::tree::{Name, Transition};

#[derive(Clone, Debug, Default)]
pub(crate) struct SourceMap {
    /// Where each event is declared.
    pub(crate) events: Vec<Location>,
    pub(crate) automata: Vec<AutomatonPlace>,
    pub(crate) languages: Vec<AutomatonPlace>,
    pub(crate) variables: Vec<Location>,
    pub(crate) intruders: Vec<BlockPlace>,
    /// Every `secret` and `nonsecret` statement.
    pub(crate) secrets: Vec<SecretPlace>,
    pub(crate) checks: Vec<CheckPlace>,
    pub(crate) observations: Vec<ObservePlace>,
    /// Empty unless [`super::Input::index_names`] is set. Sorted by location.
    pub(crate) occurrences: Vec<Occurrence>,
    /// The constants and loop names of all the files.
    pub(crate) scopes: Scopes,
    pub(super) sensors: Vec<SensorList>,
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
            Symbol::Variable(index) => Some(self.variables[index]),
            Symbol::Constant(index) => Some(self.scopes.constants[index].declared),
        }
    }

    /// The name that a cursor touches. Where it stands for many, the first of them.
    pub(crate) fn occurrence_at(&self, file: FileId, offset: u32) -> Option<&Occurrence> {
        self.occurrences_at(file, offset).first()
    }

    /// All that the name which a cursor touches stands for, over all its ranges and rounds.
    pub(crate) fn occurrences_at(&self, file: FileId, offset: u32) -> &[Occurrence] {
        let after = self.occurrences.partition_point(|found| {
            (found.location.file, found.location.span.start) <= (file, offset)
        });
        let begun = &self.occurrences[..after];
        match begun.last().map(|last| last.location) {
            Some(last) if last.file == file && last.span.touches(offset) => {
                &begun[begun.partition_point(|found| found.location < last)..]
            }
            _ => &[],
        }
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
    Steps(Range<usize>, Round),
    Written(Vec<Written>),
    /// In another tool's file.
    Listed(Vec<[Span; 3]>),
}

/// A statement that stands for a transition from each source, on each event, to each target.
#[derive(Clone, Debug)]
pub(super) struct Written {
    pub(super) statement: Arc<Transition>,
    pub(super) round: Round,
    /// How many names each written one stands for, in order. Empty where each stands for one.
    pub(super) sizes: Box<[u32]>,
}

impl Written {
    fn places(&self, file: FileId) -> impl Iterator<Item = TransitionPlace> {
        let Transition {
            source,
            events,
            targets,
            clause,
        } = &*self.statement;
        let sources = self.spans(std::slice::from_ref(source), 0);
        let (targets, events) = (self.spans(targets, 1 + events.len()), self.spans(events, 1));
        let pairs =
            sources.flat_map(move |source| events.clone().map(move |event| (source, event)));
        pairs.flat_map(move |(source, event)| {
            targets.clone().map(move |target| TransitionPlace {
                clause: clause.as_ref().map(|clause| file.at(clause.span)),
                ..TransitionPlace::new(file, [source, event, target], self.round)
            })
        })
    }

    fn spans<'w>(&'w self, names: &'w [Name], first: usize) -> impl Iterator<Item = Span> + Clone {
        names.iter().zip(first..).flat_map(|(name, at)| {
            std::iter::repeat_n(
                name.span(),
                self.sizes.get(at).map_or(1, |&size| size as usize),
            )
        })
    }
}

/// One round of an `observable` statement in the root or in a `-e`.
#[derive(Clone, Copy, Debug)]
pub(super) struct SensorList {
    pub(super) statement: Location,
    pub(super) round: Round,
    pub(super) intruder: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TransitionPlace {
    pub(crate) source: Location,
    pub(crate) event: Location,
    pub(crate) target: Location,
    /// From `if` or `do` to the statement's end.
    pub(crate) clause: Option<Location>,
    /// For [`Scopes::loop_values`].
    pub(crate) round: Round,
}

impl TransitionPlace {
    fn new(file: FileId, spans: [Span; 3], round: Round) -> Self {
        let [source, event, target] = spans.map(|span| file.at(span));
        Self {
            source,
            event,
            target,
            clause: None,
            round,
        }
    }
}

impl AutomatonPlace {
    /// The place of each of the automaton's transitions, in their order.
    pub(crate) fn transitions<'a>(
        &'a self,
        sources: &'a Sources,
    ) -> impl Iterator<Item = TransitionPlace> + 'a {
        self.transitions.iter().flat_map(
            |(file, places)| -> Box<dyn Iterator<Item = TransitionPlace>> {
                let file = *file;
                match places {
                    Places::Steps(range, round) => {
                        let steps = sources[file].tree.steps[range.clone()].iter();
                        Box::new(
                            steps.map(move |step| TransitionPlace::new(file, step.names(), *round)),
                        )
                    }
                    Places::Written(all) => {
                        Box::new(all.iter().flat_map(move |it| it.places(file)))
                    }
                    Places::Listed(all) => Box::new(
                        all.iter()
                            .map(move |&it| TransitionPlace::new(file, it, Round::default())),
                    ),
                }
            },
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SecretPlace {
    pub(crate) statement: Location,
    /// False for `nonsecret`.
    pub(crate) secret: bool,
    pub(crate) kind: SecretKind,
}

/// The checks of one statement in a loop share its `statement`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CheckPlace {
    pub(crate) statement: Location,
    /// The word after `expect`.
    pub(crate) expect: Option<Location>,
    /// From the word `of` to the end of its condition.
    pub(crate) of: Option<Location>,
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
    Variable(usize),
    /// An index into [`Scopes::constants`].
    Constant(usize),
}

impl Symbol {
    /// Equal for two symbols that could not have one name.
    pub(crate) fn namespace(self) -> (std::mem::Discriminant<Self>, Option<usize>) {
        let owner = match self {
            Self::Mask(intruder, _) => intruder,
            Self::State(owner, _) | Self::LanguageState(owner, _) | Self::Constant(owner) => {
                Some(owner)
            }
            _ => None,
        };
        (std::mem::discriminant(&self), owner)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Occurrence {
    /// The whole token, quotes included. Of a name with an index, the stem.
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
