//! Opacity straight from the definitions: plain sets, no pruning, and none of the engine's code.

use std::collections::BTreeSet;

use crate::automata::{EventId, StateId, SymbolId, Term, View};
use crate::model::{Check, Model, Notion, Regex, StateExpr, Witness};

type Tuple = Vec<StateId>;

/// What is still to be matched, the next thing last. Expressions are told apart by address.
type Rest<'m> = Vec<Item<'m>>;

#[derive(Clone, Copy, Debug)]
enum Item<'m> {
    Once(&'m Regex),
    Repeat(&'m Regex),
    Inside(usize, StateId),
}

impl Item<'_> {
    fn key(&self) -> (u8, usize, u32) {
        match *self {
            Self::Once(regex) => (0, std::ptr::from_ref(regex).addr(), 0),
            Self::Repeat(regex) => (1, std::ptr::from_ref(regex).addr(), 0),
            Self::Inside(language, state) => (2, language, state.0),
        }
    }
}

impl PartialEq for Item<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Item<'_> {}

impl PartialOrd for Item<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Item<'_> {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.key().cmp(&other.key())
    }
}

/// The end of a run, with what its notion needs to know of the rest of it.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct End<'m> {
    state: Tuple,
    start: Tuple,
    /// The observations since the last secret state, where that still counts.
    age: Option<u64>,
    matches: [BTreeSet<Rest<'m>>; 2],
}

type Ends<'m> = BTreeSet<End<'m>>;

pub(crate) struct Reference<'m> {
    model: &'m Model,
    check: Check,
    view: &'m View,
    window: Option<u64>,
}

fn closure<T: Ord + Clone>(
    seeds: impl IntoIterator<Item = T>,
    next: impl Fn(&T) -> Vec<T>,
) -> BTreeSet<T> {
    let (mut pending, mut found): (Vec<T>, _) = (seeds.into_iter().collect(), BTreeSet::new());
    while let Some(item) = pending.pop() {
        if found.insert(item.clone()) {
            pending.extend(next(&item));
        }
    }
    found
}

fn choices<T: Copy>(options: impl Iterator<Item = Vec<T>>) -> Vec<Vec<T>> {
    options.fold(vec![Vec::new()], |tuples, states| {
        let extended = |tuple: &Vec<T>| {
            states
                .iter()
                .map(|&state| [&tuple[..], &[state]].concat())
                .collect::<Vec<_>>()
        };
        tuples.iter().flat_map(extended).collect()
    })
}

impl<'m> Reference<'m> {
    pub(crate) fn new(model: &'m Model, check: &Check) -> Self {
        let window = if let Notion::Kso(k) = check.notion {
            Some(k)
        } else {
            None
        };
        Self {
            model,
            check: *check,
            view: model.view_of(check.intruder),
            window,
        }
    }

    fn initial(&self) -> Vec<Tuple> {
        let states = self.model.automata.iter().map(|it| it.initial.clone());
        let values = self.model.variables.iter().map(|variable| {
            let values = variable.initial.iter().cloned().flatten();
            values.map(|value| variable.slot(value)).collect()
        });
        choices(states.chain(values))
    }

    fn value(&self, term: &Term, tuple: &Tuple) -> i64 {
        let (slots, variables) = (&tuple[self.model.automata.len()..], &self.model.variables);
        term.value(&|index| variables[index].value(slots[index]))
    }

    fn targets(&self, state: &Tuple, event: EventId) -> Vec<Tuple> {
        let automata = &self.model.automata;
        let owners = (0..automata.len()).filter(|&part| automata[part].alphabet.contains(&event));
        let owners: Vec<usize> = owners.collect();
        if !automata.is_empty() && owners.is_empty() {
            return Vec::new();
        }
        let options = owners.iter().map(|&part| {
            let steps = automata[part].transitions.iter().enumerate();
            let enabled = steps.filter(|&(at, step)| {
                let guard = automata[part].clause(at).map(|clause| &clause.guard);
                (step.source, step.event) == (state[part], event)
                    && guard.is_none_or(|guard| self.holds(guard, state))
            });
            enabled.map(|(at, _)| at).collect()
        });
        let after = |taken: Vec<usize>| {
            let mut slots: Vec<Vec<StateId>> = state.iter().map(|&own| vec![own]).collect();
            let mut assignments = Vec::new();
            for (&part, at) in owners.iter().zip(taken) {
                slots[part] = vec![automata[part].transitions[at].target];
                assignments.extend(
                    automata[part]
                        .clause(at)
                        .into_iter()
                        .flat_map(|it| &it.assignments),
                );
            }
            for index in assignments.iter().map(|it| it.variable) {
                let is_allowed = |value: &i64| {
                    let mut own = assignments.iter().filter(|it| it.variable == index);
                    own.all(|it| {
                        (self.value(&it.low, state)..=self.value(&it.high, state)).contains(value)
                    })
                };
                let variable = &self.model.variables[index];
                let values = (variable.low..=variable.high).filter(is_allowed);
                slots[automata.len() + index] = values.map(|value| variable.slot(value)).collect();
            }
            choices(slots.into_iter())
        };
        choices(options).into_iter().flat_map(after).collect()
    }

    fn holds(&self, states: &StateExpr, tuple: &Tuple) -> bool {
        let is_marked = |part: usize| self.model.automata[part].marked.contains(&tuple[part]);
        match states {
            StateExpr::All => true,
            StateExpr::None => false,
            StateExpr::Marked(part) => {
                part.map_or_else(|| (0..self.model.automata.len()).all(is_marked), is_marked)
            }
            StateExpr::In(part, state) => tuple[*part] == *state,
            StateExpr::Compare(comparison, sides) => {
                comparison.holds(self.value(&sides[0], tuple), self.value(&sides[1], tuple))
            }
            StateExpr::Not(inner) => !self.holds(inner, tuple),
            StateExpr::And(terms) => terms.iter().all(|term| self.holds(term, tuple)),
            StateExpr::Or(terms) => terms.iter().any(|term| self.holds(term, tuple)),
        }
    }

    fn is_secret(&self, tuple: &Tuple) -> bool {
        self.holds(self.model.secret_states(self.check.secret), tuple)
    }

    fn unfold(&self, rests: impl IntoIterator<Item = Rest<'m>>) -> BTreeSet<Rest<'m>> {
        closure(rests, |rest| {
            let Some((&next, later)) = rest.split_last() else {
                return Vec::new();
            };
            let options: Vec<Vec<Item>> = match next {
                Item::Repeat(inner) => vec![vec![], vec![next, Item::Once(inner)]],
                Item::Inside(language, state)
                    if self.model.languages[language].marked.contains(&state) =>
                {
                    vec![vec![]]
                }
                Item::Once(Regex::Eps) => vec![vec![]],
                Item::Once(Regex::Sequence(parts)) => {
                    vec![parts.iter().rev().map(Item::Once).collect()]
                }
                Item::Once(Regex::Choice(options)) => options
                    .iter()
                    .map(|option| vec![Item::Once(option)])
                    .collect(),
                Item::Once(Regex::Star(inner)) => vec![vec![Item::Repeat(inner)]],
                Item::Once(Regex::Plus(inner)) => {
                    vec![vec![Item::Repeat(inner), Item::Once(inner)]]
                }
                Item::Once(Regex::Optional(inner)) => vec![vec![], vec![Item::Once(inner)]],
                Item::Once(&Regex::Language(index)) => self.model.languages[index]
                    .initial
                    .iter()
                    .map(|&state| vec![Item::Inside(index, state)])
                    .collect(),
                _ => Vec::new(),
            };
            options
                .iter()
                .map(|items| [later, items].concat())
                .collect()
        })
    }

    fn read(&self, rests: &BTreeSet<Rest<'m>>, event: EventId) -> BTreeSet<Rest<'m>> {
        let mut read = Vec::new();
        for (&next, later) in rests.iter().filter_map(|rest| rest.split_last()) {
            match next {
                Item::Once(regex) if *regex == Regex::Any || *regex == Regex::Event(event) => {
                    read.push(later.to_vec())
                }
                Item::Inside(language, state) => {
                    let steps = self.model.languages[language].transitions.iter();
                    let taken = steps.filter(|step| (step.source, step.event) == (state, event));
                    read.extend(
                        taken.map(|step| [later, &[Item::Inside(language, step.target)]].concat()),
                    );
                }
                _ => {}
            }
        }
        self.unfold(read)
    }

    fn begin(&self, state: Tuple) -> End<'m> {
        let mut end = End {
            age: (self.check.strong && self.is_secret(&state)).then_some(0),
            ..End::default()
        };
        match self.check.notion {
            Notion::Iso | Notion::Ifo => end.start = state.clone(),
            Notion::Lbo => {
                let languages = [&self.model.secret.language, &self.model.nonsecret.language];
                end.matches = languages
                    .map(|regex| self.unfold(regex.iter().map(|regex| vec![Item::Once(regex)])));
            }
            _ => {}
        }
        End { state, ..end }
    }

    fn extend(&self, end: &End<'m>, event: EventId, state: Tuple) -> End<'m> {
        let age = match (end.age, self.window) {
            _ if self.check.strong && self.is_secret(&state) => Some(0),
            (Some(age), Some(k)) if self.view.symbol(event).is_some() => {
                (age < k).then_some(age + 1)
            }
            (age, _) => age,
        };
        End {
            state,
            age,
            start: end.start.clone(),
            matches: end.matches.each_ref().map(|rests| self.read(rests, event)),
        }
    }

    /// Whether a run that ends so is secret, and whether it is a cover.
    fn sides(&self, end: &End) -> [bool; 2] {
        let (secret, nonsecret) = (&self.model.secret, &self.model.nonsecret);
        let judged = if self.check.notion == Notion::Iso {
            &end.start
        } else {
            &end.state
        };
        let among = |pairs: &Vec<(StateExpr, StateExpr)>| {
            pairs
                .iter()
                .any(|(first, last)| self.holds(first, &end.start) && self.holds(last, &end.state))
        };
        let spells = |side: usize| end.matches[side].contains(&Vec::new());
        let (is_secret, is_cover) = match (self.check.notion, self.check.strong) {
            (Notion::Cso | Notion::Iso, true) => (self.is_secret(judged), Some(end.age.is_none())),
            (_, true) => (end.age.is_some(), None),
            (Notion::Ifo, _) => (
                secret.pairs.as_ref().is_some_and(among),
                nonsecret.pairs.as_ref().map(among),
            ),
            (Notion::Lbo, _) => (spells(0), nonsecret.language.as_ref().map(|_| spells(1))),
            _ => (
                self.is_secret(judged),
                nonsecret
                    .states
                    .as_ref()
                    .map(|states| self.holds(states, judged)),
            ),
        };
        [is_secret, is_cover.unwrap_or(!is_secret)]
    }

    fn showing(&self, end: &End<'m>, symbol: Option<SymbolId>) -> Vec<End<'m>> {
        let events = (0..self.model.events.len())
            .map(EventId::new)
            .filter(|&event| self.view.symbol(event) == symbol);
        let on = |event| {
            self.targets(&end.state, event)
                .into_iter()
                .map(move |state| self.extend(end, event, state))
        };
        events.flat_map(on).collect()
    }

    fn close(&self, ends: impl IntoIterator<Item = End<'m>>) -> Ends<'m> {
        closure(ends, |end| self.showing(end, None))
    }

    fn first(&self) -> Ends<'m> {
        self.close(self.initial().into_iter().map(|state| self.begin(state)))
    }

    fn after(&self, ends: &Ends<'m>, symbol: SymbolId) -> Ends<'m> {
        self.close(ends.iter().flat_map(|end| self.showing(end, Some(symbol))))
    }

    /// The secret runs and the covers among `ends`, each with its silent continuations.
    fn split(&self, ends: &Ends<'m>) -> [Ends<'m>; 2] {
        [0, 1].map(|side| self.close(ends.iter().filter(|end| self.sides(end)[side]).cloned()))
    }

    fn symbols(&self) -> impl Iterator<Item = SymbolId> {
        (0..self.view.symbols.len()).map(SymbolId::new)
    }

    pub(crate) fn has_secret_run(&self) -> bool {
        let next = |end: &End<'m>| {
            self.symbols()
                .map(Some)
                .chain([None])
                .flat_map(|symbol| self.showing(end, symbol))
                .collect()
        };
        closure(self.first(), next)
            .iter()
            .any(|end| self.sides(end)[0])
    }

    /// The length of a shortest revealing observation.
    pub(crate) fn shortest_leak(&self) -> Option<usize> {
        let (mut estimates, mut moments) = (vec![self.first()], Vec::new());
        let (mut known_estimates, mut known_moments) = (BTreeSet::new(), BTreeSet::new());
        for length in 0.. {
            estimates.retain(|ends| known_estimates.insert(ends.clone()));
            moments.extend(estimates.iter().map(|ends| (self.split(ends), 0)));
            moments
                .retain(|moment| !moment.0[0].is_empty() && known_moments.insert(moment.clone()));
            if moments.iter().any(|([_, covers], _)| covers.is_empty()) {
                return Some(length);
            }
            moments
                .retain(|&(_, age)| self.check.is_delayed() && self.window.is_none_or(|k| age < k));
            if estimates.is_empty() && moments.is_empty() {
                break;
            }
            let later = |(sides, age): &([Ends<'m>; 2], u64), symbol| {
                (
                    sides.each_ref().map(|ends| self.after(ends, symbol)),
                    age + u64::from(self.window.is_some()),
                )
            };
            moments = moments
                .iter()
                .flat_map(|moment| self.symbols().map(|symbol| later(moment, symbol)))
                .collect();
            estimates = estimates
                .iter()
                .flat_map(|ends| self.symbols().map(|symbol| self.after(ends, symbol)))
                .collect();
        }
        None
    }

    /// Whether the observation reveals that the run was secret after `secret_at` of its symbols.
    pub(crate) fn reveals(&self, observation: &[SymbolId], secret_at: usize) -> bool {
        let follow = |ends, symbols: &[SymbolId]| {
            symbols
                .iter()
                .fold(ends, |ends, &symbol| self.after(&ends, symbol))
        };
        let (before, after) = observation.split_at(secret_at);
        let [secret, covers] = self
            .split(&follow(self.first(), before))
            .map(|ends| follow(ends, after));
        let longest_delay = if self.check.is_delayed() {
            self.window.unwrap_or(u64::MAX)
        } else {
            0
        };
        after.len() as u64 <= longest_delay && !secret.is_empty() && covers.is_empty()
    }

    /// Why a witness is no proof of a leak.
    pub(crate) fn fault(&self, witness: &Witness) -> Option<&'static str> {
        let Witness {
            run,
            observation,
            secret_at,
            secret_step,
            ..
        } = witness;
        if !self.initial().contains(&run.state(0).to_vec()) {
            return Some("the run does not start in an initial state");
        }
        let mut end = self.begin(run.state(0).to_vec());
        for (&event, state) in run.events.iter().zip(run.states().skip(1)) {
            if !self.targets(&end.state, event).contains(&state.to_vec()) {
                return Some("the run takes a transition that is not there");
            }
            end = self.extend(&end, event, state.to_vec());
        }
        let seen = |events: &[EventId]| {
            events
                .iter()
                .filter_map(|&event| self.view.symbol(event))
                .collect::<Vec<_>>()
        };
        let moment = seen(&run.events[..*secret_step]).len();
        let step_is_right = match self.check.notion {
            Notion::Iso => *secret_step == 0,
            Notion::Cso | Notion::Ifo | Notion::Lbo => *secret_step == run.events.len(),
            _ if !self.is_secret(&run.state(*secret_step).to_vec()) => false,
            _ if self.check.strong => self
                .window
                .is_none_or(|k| (observation.len() - moment) as u64 <= k),
            _ => moment == *secret_at,
        };
        let faults = [
            (
                seen(&run.events) != *observation,
                "the run does not show the observation",
            ),
            (!step_is_right, "the secret step is not the one that counts"),
            (
                !self.check.is_delayed() && !self.sides(&end)[0],
                "the run is not secret",
            ),
            (
                !self.reveals(observation, *secret_at),
                "the observation reveals nothing",
            ),
        ];
        faults
            .into_iter()
            .find_map(|(applies, fault)| applies.then_some(fault))
    }
}
