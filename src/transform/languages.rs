//! The steps among CSO, ISO, IFO and LBO. All but LBO to ISO are Wu and Lafortune's.

use super::Built;
use super::nfa::{Nfa, sorted};
use super::problem::{Des, Languages, NEUTRAL, NONSECRET, PairedDes, Pairs, SECRET, State, role};
use super::work::{Limits, Work};
use crate::automata::StateId;
use crate::model::Role;

pub(super) fn cso_to_lbo(system: &Des, work: &mut Work) -> Built<Languages> {
    work.limits
        .reserve(2 * system.states.len(), 2 * system.transition_count())?;
    let copy = |keep: fn(Role) -> Role| {
        system.clone().map(|state| State {
            role: keep(state.role),
            ..state
        })
    };
    let secret = copy(|own| role(own.secret, false));
    let nonsecret = copy(|own| role(false, own.nonsecret));
    let effect =
        "One copy of the system accepts in its secret states, one in its non-secret states.";
    work.record("CSO to LBO", effect);
    Ok(Languages::trimmed(&secret, &nonsecret))
}

pub(crate) fn iso_to_lbo(system: &Des, work: &mut Work) -> Built<Languages> {
    work.limits
        .reserve(2 * system.states.len(), 2 * system.transition_count())?;
    let copy = |starts: fn(Role) -> bool, accepting: Role| {
        let mut copy = system.clone().map(|state| state.with_role(accepting));
        copy.initial.retain(|&state| starts(system[state].role));
        copy
    };
    let secret = copy(|own| own.secret, SECRET);
    let nonsecret = copy(|own| own.nonsecret, NONSECRET);
    let effect =
        "One copy of the system starts in its secret states, one in its non-secret states.";
    work.record("ISO to LBO", effect);
    Ok(Languages::trimmed(&secret, &nonsecret))
}

pub(super) fn cso_to_ifo(system: Des, work: &mut Work) -> PairedDes {
    let pairs = |ends_so: fn(Role) -> bool| {
        let ends = system.ids().filter(|&state| ends_so(system[state].role));
        all_pairs(system.initial.clone(), ends.collect())
    };
    let (secret, nonsecret) = (pairs(|own| own.secret), pairs(|own| own.nonsecret));
    work.record("CSO to IFO", "A pair has the role of its final state.");
    PairedDes {
        system,
        secret,
        nonsecret,
    }
}

pub(super) fn iso_to_ifo(system: Des, work: &mut Work) -> PairedDes {
    let pairs = |starts_so: fn(Role) -> bool| {
        let mut starts = system.initial.clone();
        starts.retain(|&state| starts_so(system[state].role));
        all_pairs(starts, system.ids().collect())
    };
    let (secret, nonsecret) = (pairs(|own| own.secret), pairs(|own| own.nonsecret));
    work.record("ISO to IFO", "A pair has the role of its initial state.");
    PairedDes {
        system,
        secret,
        nonsecret,
    }
}

pub(super) fn lbo_to_cso(languages: Languages, work: &mut Work) -> Built<Des> {
    let effect = format!("{SIDE_BY_SIDE}, whose accepting states are secret and non-secret.");
    work.record("LBO to CSO", effect);
    side_by_side(languages, &work.limits)
}

pub(super) fn lbo_to_ifo(languages: Languages, work: &mut Work) -> Built<PairedDes> {
    let boundary = languages.secret.states.len();
    let system = side_by_side(languages, &work.limits)?;
    let pairs = |secret: bool| {
        let on_side = |state: &StateId| (state.index() < boundary) == secret;
        let accepts = |&state: &StateId| system[state].role != NEUTRAL;
        let starts = system.initial.iter().copied().filter(on_side).collect();
        all_pairs(
            starts,
            system.ids().filter(on_side).filter(accepts).collect(),
        )
    };
    let (secret, nonsecret) = (pairs(true), pairs(false));
    let effect =
        format!("{SIDE_BY_SIDE}. A pair is an initial and an accepting state of one side.");
    work.record("LBO to IFO", effect);
    Ok(PairedDes {
        system,
        secret,
        nonsecret,
    })
}

/// Wu and Lafortune take a copy for each pair; one for each set of final states is enough.
pub(crate) fn ifo_to_lbo(paired: &PairedDes, work: &mut Work) -> Built<Languages> {
    let mut size = 0;
    let mut union = |selected: &[Pairs], accepting: Role| -> Built<Des> {
        let mut union = Des::default();
        for Pairs { starts, ends } in selected {
            work.limits.tick(paired.system.size())?;
            let mut copy = paired.system.clone().map(|state| state.with_role(NEUTRAL));
            copy.initial.clone_from(starts);
            for end in ends {
                copy.states[end.index()].role = accepting;
            }
            let mut copy = copy.trimmed(|state| state.role == accepting);
            if selected.len() > 1 {
                let suffix = format!("from_{}", paired.system[starts[0]].name);
                copy = copy.map(|state| state.derived(&suffix, state.role));
            }
            size += copy.size();
            work.limits.admit(size)?;
            let _ = union.append(copy);
        }
        Ok(union)
    };
    let languages = Languages {
        secret: union(&paired.secret, SECRET)?,
        nonsecret: union(&paired.nonsecret, NONSECRET)?,
    };
    let mut effect = "A copy of the system leads from the start of each pair to its end".to_owned();
    if paired.secret.len().max(paired.nonsecret.len()) > 1 {
        effect += ": q_from_i is q in the copy that starts in i";
    }
    work.record("IFO to LBO", effect + ".");
    Ok(languages)
}

/// Section 4.1.1 of the paper. It adds one observable event, unless there is none: then the secret
/// is covered as soon as the non-secret language has a string, which ISO can tell without `@`.
pub(super) fn lbo_to_iso(languages: Languages, work: &mut Work) -> Built<Des> {
    let boundary = languages.secret.states.len();
    let mut system = side_by_side(languages, &work.limits)?;
    let mut effect = format!("{SIDE_BY_SIDE}, whose initial states are secret and non-secret.");
    if !work.events.observable().is_empty() {
        let at = work.events.add_observable("@");
        let states = system.ids();
        let x_s = system.add_state(State::new("x_s", NEUTRAL));
        let x_ns = system.add_state(State::new("x_ns", NEUTRAL));
        for q in states {
            match system[q].role {
                SECRET => system.add_move(q, at, x_s),
                NONSECRET => system.add_move(q, at, x_ns),
                _ => {}
            }
        }
        let at = work.events.shown(at);
        effect += &format!(" From an accepting state, {at} leads to x_s or x_ns.");
    }
    let mut system = system.map(|state| state.with_role(NEUTRAL));
    for q in &system.initial {
        let is_secret = q.index() < boundary;
        system.states[q.index()].role = role(is_secret, !is_secret);
    }
    work.record("LBO to ISO", effect);
    Ok(system.reachable())
}

const SIDE_BY_SIDE: &str = "The system is the two languages side by side, q_s and q_ns";

/// The disjoint union, with the secret language's states first.
fn side_by_side(Languages { secret, nonsecret }: Languages, limits: &Limits) -> Built<Des> {
    limits.reserve(
        secret.states.len() + nonsecret.states.len(),
        secret.transition_count() + nonsecret.transition_count(),
    )?;
    let mut union: Nfa<State> = secret.map(|state| state.derived("s", state.role));
    let _ = union.append(nonsecret.map(|state| state.derived("ns", state.role)));
    Ok(union)
}

fn all_pairs(starts: Vec<StateId>, ends: Vec<StateId>) -> Vec<Pairs> {
    if starts.is_empty() || ends.is_empty() {
        return Vec::new();
    }
    let starts = sorted(starts);
    vec![Pairs { starts, ends }]
}
