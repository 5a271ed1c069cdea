//! Seeded random models, with every kind of secret and a check for each notion that applies.

use fastrand::Rng;

use crate::automata::{
    Assignment, Automaton, Clause, Comparison, EventId, Operator, StateId, SymbolId, Term,
    Transition, Variable, View,
};
use crate::model::{Check, Model, Notion, Regex, SecretKind, Selection, StateExpr};

/// One automaton, over one to three observable events.
pub(crate) fn flat(seed: u64) -> Model {
    let rng = &mut Rng::with_seed(seed);
    let (seen, hidden) = (*rng.choice(&[1, 2, 2, 2, 3]).unwrap(), rng.usize(0..=2));
    let mut model = with_events(rng, seen, hidden);
    let alphabet: Vec<EventId> = (0..seen + hidden).map(EventId::new).collect();
    let states = rng.usize(2..=7);
    model.automata = vec![automaton(rng, "", states, &alphabet, &model.view)];
    model.secret.states = Some(some_states(rng, &model, 0));
    finish(rng, model)
}

/// As [`flat`], but for odd seeds a secret half and a cover that is its double less one transition.
/// What leaks there lies deep, and what holds takes a proof.
pub(crate) fn flat_or_doubled(seed: u64) -> Model {
    if seed.is_multiple_of(2) {
        return flat(seed);
    }
    let rng = &mut Rng::with_seed(seed);
    let (seen, hidden, half) = (rng.usize(1..=3), rng.usize(0..=1), rng.usize(3..=5));
    let mut model = with_events(rng, seen, hidden);
    let alphabet: Vec<EventId> = (0..seen + hidden).map(EventId::new).collect();
    let mut both = automaton(rng, "", half, &alphabet, &model.view);
    let double = |state: StateId| StateId::new(half + state.index());
    let lost = rng.usize(..both.transitions.len());
    for (at, step) in both.transitions.clone().into_iter().enumerate() {
        let (source, target) = (double(step.source), double(step.target));
        both.transitions.extend((at != lost).then_some(Transition {
            source,
            target,
            ..step
        }));
    }
    both.states = (0..2 * half).map(|at| format!("q{at}")).collect();
    both.initial = vec![StateId(0), double(StateId(0))];
    model.automata = vec![both];
    let secret = [0, rng.usize(..half)].map(|state| StateExpr::In(0, StateId::new(state)));
    model.secret.states = Some(StateExpr::Or(secret.into()));
    finish(rng, model)
}

/// Two paths that show the same `length` events, of which only the secret one has a last step.
/// Its secret state comes after `secret_at` events. The fifth event is silent.
pub(crate) fn fork(seed: u64, length: usize, secret_at: usize) -> Model {
    let rng = &mut Rng::with_seed(seed);
    let mut model = with_events(rng, 4, 1);
    let mut transitions = Vec::new();
    for at in 0..=length {
        let event = EventId(rng.u32(..4));
        let sources = [2 * at, 2 * at + 1].map(StateId::new);
        let paths = sources.into_iter().take(if at < length { 2 } else { 1 });
        transitions.extend(paths.map(|source| Transition {
            source,
            event,
            target: StateId(source.0 + 2),
        }));
    }
    model.automata = vec![Automaton {
        states: (0..2 * length + 3).map(|at| format!("q{at}")).collect(),
        initial: vec![StateId(0), StateId(1)],
        alphabet: (0..5).map(EventId).collect(),
        transitions,
        ..Automaton::default()
    }];
    model.secret.states = Some(StateExpr::In(0, StateId::new(2 * secret_at)));
    model
}

/// One automaton with few transitions on each of five events, so that it matters which are seen.
pub(crate) fn sparse(seed: u64) -> Model {
    let rng = &mut Rng::with_seed(seed);
    let mut model = with_events(rng, 5, 0);
    let alphabet: Vec<EventId> = (0..5).map(EventId::new).collect();
    model.automata = vec![automaton(rng, "", 6, &alphabet, &model.view)];
    model.automata[0].transitions.retain(|_| rng.u8(..5) < 2);
    model.secret.states = Some(some_states(rng, &model, 0));
    finish(rng, model)
}

/// The same verdicts with `copies` times the states: beside the model runs a ring that may be
/// anywhere and blocks nothing. `is_wordy` adds many symbols that are never seen.
pub(crate) fn inflated(model: &Model, copies: usize, is_wordy: bool) -> Model {
    let (mut model, event) = (model.clone(), EventId(0));
    let all: Vec<StateId> = (0..copies).map(StateId::new).collect();
    let onward = |&source: &StateId| Transition {
        source,
        event,
        target: all[(source.index() + 1) % copies],
    };
    model.automata.push(Automaton {
        name: "ring".to_owned(),
        states: (0..copies).map(|at| format!("r{at}")).collect(),
        transitions: all.iter().map(onward).collect(),
        initial: all.clone(),
        marked: all,
        alphabet: vec![event],
        clauses: Vec::new(),
    });
    for unseen in (0..20).filter(|_| is_wordy) {
        model.view.symbols.push(&format!("x{unseen}"));
    }
    model
}

/// Two to four automata, each with events of its own and a few that it shares.
pub(crate) fn composed(seed: u64) -> Model {
    let rng = &mut Rng::with_seed(seed);
    let (parts, hidden) = (rng.usize(2..=4), rng.usize(0..=2));
    let mut model = with_events(rng, parts + 2, hidden);
    let mut alphabets = vec![Vec::new(); parts];
    for event in 0..model.events.len() {
        let is_shared = if event < parts + 2 {
            event >= parts || rng.u8(..4) == 0
        } else {
            rng.u8(..4) == 0
        };
        alphabets[event % parts].push(EventId::new(event));
        if is_shared {
            alphabets[(event + rng.usize(1..parts)) % parts].push(EventId::new(event));
        }
    }
    for (part, alphabet) in alphabets.iter().enumerate() {
        let states = rng.usize(2..=if parts == 2 { 4 } else { 3 });
        model.automata.push(automaton(
            rng,
            &format!("part{part}"),
            states,
            alphabet,
            &model.view,
        ));
    }
    let term = |rng: &mut Rng| {
        let (first, second) = (rng.usize(..parts), rng.usize(..parts));
        let own = one_state(rng, &model, first);
        match rng.u8(..12) {
            0 => StateExpr::And(vec![own, one_state(rng, &model, second)]),
            1 => StateExpr::And(vec![
                own,
                StateExpr::Not(Box::new(one_state(rng, &model, second))),
            ]),
            2 => StateExpr::Marked(rng.bool().then_some(first)),
            _ => own,
        }
    };
    let terms = (0..rng.usize(1..=3)).map(|_| term(rng)).collect();
    model.secret.states = Some(StateExpr::Or(terms));
    let mut model = finish(rng, model);
    add_idle_events(rng, &mut model);
    model
}

/// Three or four automata in a ring. Neighbours share two events, which are hidden, look alike or
/// differ. The secret states are near copies of others, so that leaks are rare and late.
pub(crate) fn chained(seed: u64) -> Model {
    let rng = &mut Rng::with_seed(seed);
    let parts = rng.usize(3..=4);
    let mut model = with_events(rng, 3 * parts, 0);
    for event in (0..3 * parts).filter(|event| event % 3 > 0) {
        let options = [
            None,
            None,
            None,
            Some(event / 3 * 3 + 1),
            Some(event),
            Some(0),
        ];
        model.view.shown[event] = rng.choice(options).unwrap().map(SymbolId::new);
    }
    model.view.symbols = (0..3 * parts).map(|at| format!("e{at}")).collect();
    let mut terms = Vec::new();
    for part in 0..parts {
        let links = [1, 2, 4, 5].map(|at| (3 * part + at) % (3 * parts));
        let mut alphabet: Vec<EventId> = links
            .into_iter()
            .filter(|_| rng.u8(..4) > 0)
            .chain([3 * part])
            .map(EventId::new)
            .collect();
        alphabet.sort_unstable();
        let plain = rng.u32(1..=3);
        let step = |&event: &EventId| Transition {
            source: StateId(rng.u32(..plain)),
            event,
            target: StateId(rng.u32(..plain)),
        };
        let mut transitions: Vec<Transition> = alphabet.iter().chain(&alphabet).map(step).collect();
        let (mut initial, secret) = (vec![StateId(0)], StateId(plain));
        if part == 0 || rng.u8(..4) == 0 {
            let twin = StateId(rng.u32(..plain));
            for step in transitions.clone() {
                transitions.extend((step.target == twin).then_some(Transition {
                    target: secret,
                    ..step
                }));
                transitions.extend((step.source == twin).then_some(Transition {
                    source: secret,
                    ..step
                }));
            }
            for _ in 0..rng.usize(..3) {
                let at = rng.usize(..transitions.len());
                transitions[at].event = *rng.choice(&alphabet).unwrap();
            }
            initial.extend((twin == StateId(0)).then_some(secret));
            terms.push(StateExpr::In(part, secret));
        }
        let (name, states) = (
            format!("part{part}"),
            (0..=plain).map(|at| format!("q{at}")).collect(),
        );
        model.automata.push(Automaton {
            name,
            states,
            initial,
            alphabet,
            transitions,
            ..Automaton::default()
        });
    }
    model.secret.states = Some(StateExpr::Or(terms));
    let mut model = finish(rng, model);
    add_idle_events(rng, &mut model);
    model
}

/// One to three small automata over one or two variables, with guards, assignments and `of`.
pub(crate) fn guarded(seed: u64) -> Model {
    let rng = &mut Rng::with_seed(seed);
    let mut model = with_events(rng, 3, 2);
    for part in 0..rng.usize(1..=3) {
        let mut alphabet: Vec<EventId> = (0..3).map(|_| EventId(rng.u32(..5))).collect();
        alphabet.sort_unstable();
        alphabet.dedup();
        let automaton = automaton(rng, &format!("part{part}"), 2, &alphabet, &model.view);
        model.automata.push(automaton);
    }
    for index in 0..rng.usize(1..=2) {
        let low = rng.i64(-1..=1);
        let high = low + rng.i64(1..=2);
        let (name, initial) = (format!("x{index}"), vec![low..=rng.i64(low..=high)]);
        model.variables.push(Variable {
            name,
            low,
            high,
            initial,
            ..Variable::default()
        });
    }
    for part in 0..model.automata.len() {
        for at in 0..model.automata[part].transitions.len() {
            let guard = match rng.u8(..9) {
                0 | 1 => comparison(rng, &model),
                2 => StateExpr::Or(vec![comparison(rng, &model), one_state(rng, &model, 0)]),
                3 | 4 => StateExpr::All,
                _ => continue,
            };
            let assignment = |_| {
                let (variable, low) = (rng.usize(..model.variables.len()), term(rng, &model));
                let high = Term::binary(Operator::Add, low.clone(), Term::Number(rng.i64(0..=1)));
                Assignment {
                    variable,
                    low,
                    high,
                }
            };
            let assignments = (0..(seed as usize + at) % 3).map(assignment).collect();
            model.automata[part]
                .clauses
                .push((at, Clause { guard, assignments }));
        }
    }
    model.secret.states = Some(some_states(rng, &model, 0));
    model.own_secrets = vec![comparison(rng, &model)];
    let mut model = finish(rng, model);
    for check in &mut model.checks {
        check.secret =
            (check.notion.secret_kind() == SecretKind::States && rng.bool()).then_some(0);
    }
    model
}

fn term(rng: &mut Rng, model: &Model) -> Term {
    let [first, second] = [(); 2].map(|()| Term::Variable(rng.usize(..model.variables.len())));
    match rng.u8(..6) {
        0 => Term::binary(Operator::Add, first, Term::Number(1)),
        1 => Term::binary(Operator::Subtract, first, second),
        2 => first,
        _ => Term::Number(rng.i64(0..=1)),
    }
}

fn comparison(rng: &mut Rng, model: &Model) -> StateExpr {
    let sides = [
        Term::Variable(rng.usize(..model.variables.len())),
        term(rng, model),
    ];
    let signs = [
        Comparison::Equal,
        Comparison::Unequal,
        Comparison::Less,
        Comparison::AtLeast,
    ];
    StateExpr::Compare(rng.choice(signs).unwrap(), Box::new(sides))
}

/// Events without a transition, which may look like real ones. Some are in no alphabet, and some
/// automata block events that others offer.
fn add_idle_events(rng: &mut Rng, model: &mut Model) {
    for at in 0..rng.usize(..3) {
        model.events.push(&format!("idle{at}"));
        let symbol = SymbolId::new(rng.usize(..model.view.symbols.len()));
        model.view.shown.push((rng.u8(..4) > 0).then_some(symbol));
    }
    for automaton in &mut model.automata {
        if rng.u8(..8) == 0 {
            automaton
                .alphabet
                .push(EventId::new(rng.usize(..model.events.len())));
            automaton.alphabet.sort_unstable();
            automaton.alphabet.dedup();
        }
    }
}

fn with_events(rng: &mut Rng, seen: usize, hidden: usize) -> Model {
    let names = (0..seen)
        .map(|at| format!("e{at}"))
        .chain((0..hidden).map(|at| format!("u{at}")));
    let mut symbols: Vec<usize> = (0..seen).collect();
    if seen > 1 && rng.u8(..4) == 0 {
        symbols[seen - 1] = rng.usize(..seen - 1);
    }
    let view = View {
        symbols: (0..=*symbols.iter().max().unwrap())
            .map(|at| format!("e{at}"))
            .collect(),
        shown: symbols
            .into_iter()
            .map(|at| Some(SymbolId::new(at)))
            .chain((0..hidden).map(|_| None))
            .collect(),
    };
    Model {
        events: names.collect(),
        view,
        ..Model::default()
    }
}

fn automaton(
    rng: &mut Rng,
    name: &str,
    states: usize,
    alphabet: &[EventId],
    view: &View,
) -> Automaton {
    let density = 0.7 + 1.2 * rng.f64();
    let mut transitions = Vec::new();
    for &event in alphabet {
        let share = if view.symbol(event).is_some() {
            density
        } else {
            0.35
        };
        for _ in 0..(states as f64 * share).round() as usize {
            let (source, target) = (
                StateId::new(rng.usize(..states)),
                StateId::new(rng.usize(..states)),
            );
            transitions.push(Transition {
                source,
                event,
                target,
            });
        }
    }
    Automaton {
        name: name.to_owned(),
        states: (0..states).map(|at| format!("q{at}")).collect(),
        initial: subset(rng, states, 3),
        marked: subset(rng, states, 2),
        alphabet: alphabet.to_vec(),
        clauses: Vec::new(),
        transitions,
    }
}

fn subset(rng: &mut Rng, states: usize, most: usize) -> Vec<StateId> {
    let mut chosen: Vec<StateId> = (0..rng.usize(1..=most))
        .map(|_| StateId::new(rng.usize(..states)))
        .collect();
    chosen.sort_unstable();
    chosen.dedup();
    chosen
}

fn one_state(rng: &mut Rng, model: &Model, part: usize) -> StateExpr {
    StateExpr::In(
        part,
        StateId::new(rng.usize(..model.automata[part].states.len())),
    )
}

fn some_states(rng: &mut Rng, model: &Model, part: usize) -> StateExpr {
    StateExpr::Or(
        (0..rng.usize(1..=2))
            .map(|_| one_state(rng, model, part))
            .collect(),
    )
}

fn pairs(rng: &mut Rng, model: &Model, most: usize) -> Vec<(StateExpr, StateExpr)> {
    let pair = |rng: &mut Rng| {
        let start = StateExpr::In(0, *rng.choice(&model.automata[0].initial).unwrap());
        let last = model.automata.len() - 1;
        (
            start,
            if rng.u8(..5) == 0 {
                StateExpr::All
            } else {
                one_state(rng, model, last)
            },
        )
    };
    (0..rng.usize(1..=most)).map(|_| pair(rng)).collect()
}

fn regex(rng: &mut Rng, model: &Model, depth: usize) -> Regex {
    if depth == 0 {
        return match rng.u8(..16) {
            0 => Regex::Eps,
            1 => Regex::None,
            2..5 => Regex::Any,
            5..8 => Regex::Language(0),
            _ => Regex::Event(EventId::new(rng.usize(..model.events.len()))),
        };
    }
    let lower = rng.usize(..depth);
    let (first, second) = (regex(rng, model, depth - 1), regex(rng, model, lower));
    match rng.u8(..7) {
        0 | 1 => Regex::Sequence(vec![first, second]),
        2 => Regex::Choice(vec![first, second]),
        3 => Regex::Sequence(vec![Regex::Star(Box::new(first)), second]),
        4 => Regex::Sequence(vec![first, Regex::Plus(Box::new(second))]),
        5 => Regex::Sequence(vec![Regex::Optional(Box::new(first)), second]),
        _ => Regex::Sequence(vec![Regex::Star(Box::new(Regex::Any)), first]),
    }
}

/// Adds the other kinds of secret, sometimes neutral states, and the checks.
fn finish(rng: &mut Rng, mut model: Model) -> Model {
    let events: Vec<EventId> = (0..model.events.len()).map(EventId::new).collect();
    model.languages = vec![automaton(rng, "words", 2, &events, &model.view)];
    model.secret.pairs = Some(pairs(rng, &model, 2));
    model.secret.language = Some(regex(rng, &model, 2));
    let nearly_the_rest = |rng: &mut Rng| {
        let rest = StateExpr::Not(Box::new(model.secret.states.clone().unwrap()));
        let fewer = StateExpr::And(vec![
            rest,
            StateExpr::Not(Box::new(one_state(rng, &model, 0))),
        ]);
        if rng.u8(..4) == 0 {
            StateExpr::Or(vec![fewer, one_state(rng, &model, 0)])
        } else {
            fewer
        }
    };
    model.nonsecret = Selection {
        states: (rng.u8(..3) == 0).then(|| nearly_the_rest(rng)),
        pairs: rng.bool().then(|| pairs(rng, &model, 6)),
        language: rng.bool().then(|| regex(rng, &model, 2)),
    };
    let on_states = [
        Notion::Cso,
        Notion::Iso,
        Notion::Kso(0),
        Notion::Kso(1),
        Notion::Kso(rng.u64(2..5)),
        Notion::Inso,
    ];
    model.checks = on_states
        .into_iter()
        .chain([Notion::KsoMax, Notion::Ifo, Notion::Lbo])
        .map(Check::new)
        .collect();
    if model.nonsecret.states.is_none() {
        model.checks.extend(on_states.map(|notion| Check {
            strong: true,
            ..Check::new(notion)
        }));
    }
    model
}
