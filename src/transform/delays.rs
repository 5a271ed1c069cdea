//! The steps between CSO and the notions that look back: INSO and K-SO. Sections are the paper's.

use super::Built;
use super::nfa::closure;
use super::problem::{Des, NEUTRAL, NONSECRET, SECRET, State, role};
use super::work::Work;
use crate::automata::{EventId, StateId};

/// Section 4.2.1, without its loops on silent events, which show nothing.
pub(super) fn cso_to_inso(mut system: Des, work: &mut Work) -> Built<Des> {
    let (n, m) = (system.states.len(), system.transition_count());
    work.limits.reserve(n + 1, m + n + work.events.list.len())?;
    let star = system.add_state(State::new("star", NEUTRAL));
    for a in work.events.observable() {
        system.add_move(star, a, star);
    }
    let u = escape_from_nonsecret(&mut system, star, work);
    let effect = format!("From a non-secret state, {u} leads to star, which can show anything.");
    work.record("CSO to INSO", effect);
    Ok(system.reachable())
}

/// Section 4.3.1.
pub(super) fn cso_to_kso(mut system: Des, k: u64, work: &mut Work) -> Built<Des> {
    let stars = add_counter(&mut system, k, work)?;
    let u = escape_from_nonsecret(&mut system, stars[0], work);
    let effect = format!(
        "From a non-secret state, {u} leads to star0. Any observation leads on from there, \
         up to star{}.",
        stars.len() - 1
    );
    work.record("CSO to K-SO", effect);
    Ok(system.reachable())
}

/// Section 4.2.2. It adds one observable event.
pub(super) fn inso_to_cso(system: Des, work: &mut Work) -> Built<Des> {
    let (system, copies) = with_two_copies(system, work)?;
    let effect = format!("{copies} The first copy is secret and the second non-secret.");
    work.record("INSO to CSO", effect);
    Ok(system.reachable())
}

/// Section 4.3.2. It adds one observable event.
pub(super) fn kso_to_cso(system: Des, k: u64, work: &mut Work) -> Built<Des> {
    let observable = work.events.observable();
    let mut counter = Des::default();
    let stars = add_counter(&mut counter, k.saturating_add(1), work)?;
    let (first, last) = (stars[0], stars[stars.len() - 1]);
    for a in observable {
        counter.add_move(last, a, last);
    }
    for star in [first, last] {
        counter.states[star.index()].role = NONSECRET;
    }
    let (mut system, copies) = with_two_copies(system, work)?;
    let star0 = StateId::new(system.states.len());
    let u = escape_from_nonsecret(&mut system, star0, work);
    let mut system = system.map(|state| State {
        role: role(state.role.secret, false),
        ..state
    });
    let _ = system.append(counter);
    let effect = format!(
        "{copies} The first copy is secret. From the second, {u} leads to the counter star0 to \
         star{}, whose two ends are non-secret.",
        last.index()
    );
    work.record("K-SO to CSO", effect);
    Ok(system.reachable())
}

/// Sections 4.2.3 and 4.3.3, for at most one observable event; with no `k`, for INSO.
pub(super) fn unary_to_cso(mut system: Des, k: Option<u64>, work: &mut Work) -> Built<Des> {
    let title = match k {
        Some(_) => "K-SO to CSO for one observable event",
        None => "INSO to CSO for one observable event",
    };
    // A run of n observations holds a cycle, and can go on for ever.
    let n = system.states.len();
    let length = k.map_or(n, |k| k.min(n as u64) as usize);
    let (&[a], 1..) = (&work.events.observable()[..], length) else {
        work.record(title, "The intruder has no step to look back over.");
        return Ok(system);
    };
    let stretched = phi(&system, a, 1, work)?.into_iter().sum::<usize>();
    let added = stretched.saturating_mul(length);
    let transitions = added.saturating_add(system.transition_count());
    work.limits.reserve(added.saturating_add(n), transitions)?;
    let mut order = Vec::new();
    for (p, phi) in system.ids().zip(phi(&system, a, length, work)?) {
        order.push(p);
        if phi == 0 {
            continue;
        }
        work.limits.tick(length * 32)?;
        let row = &mut system.moves[p.index()];
        let replaced = row.extract_if(.., |step| step.event == a).collect();
        let mut last = p;
        for i in 1..=length {
            let role = if i <= phi { system[p].role } else { NEUTRAL };
            let p_i = system.add_state(system[p].derived(i, role));
            system.add_move(last, a, p_i);
            order.push(p_i);
            last = p_i;
        }
        system.moves[last.index()] = replaced;
    }
    let effect = format!(
        "Each {a} becomes {} of them, through new states: q_i has the role of q if q can show i \
         more.",
        length + 1,
        a = work.events.shown(a),
    );
    work.record(title, effect);
    Ok(system.arranged(&order))
}

/// The paper's φ: for each state, how many times it can show `a`, up to `most`.
fn phi(system: &Des, a: EventId, most: usize, work: &mut Work) -> Built<Vec<usize>> {
    let backwards = system.reversed_moves();
    let mut phi = vec![0; system.states.len()];
    let mut able: Vec<StateId> = system.ids().collect();
    let size = system.size();
    for count in 1..=most {
        work.limits.tick(size)?;
        let moves = able.iter().flat_map(|state| &backwards[state.index()]);
        let sources = moves.filter(|step| step.event == a).map(|step| step.target);
        able = closure(&backwards, sources.collect(), |event| event != a);
        able.iter().for_each(|state| phi[state.index()] = count);
    }
    Ok(phi)
}

/// G beside a secret copy G⁺ and a non-secret copy G⁻, which `@` enters; and a sentence on it.
fn with_two_copies(system: Des, work: &mut Work) -> Built<(Des, String)> {
    let (n, m) = (system.states.len(), system.transition_count());
    work.limits.reserve(3 * n, 3 * m + n)?;
    let at = work.events.add_observable("@");
    let mut union = system.clone().map(|state| state.with_role(NEUTRAL));
    let plus = union.append(system.clone().map(|state| state.derived("plus", SECRET)));
    let minus = union.append(
        system
            .clone()
            .map(|state| state.derived("minus", NONSECRET)),
    );
    union.initial.clone_from(&system.initial);
    for q in system.ids() {
        // A state with both roles covers itself, and a second `@` would cost determinism.
        if system[q].role.nonsecret {
            union.add_move(q, at, minus(q));
        } else if system[q].role.secret {
            union.add_move(q, at, plus(q));
        }
    }
    let at = work.events.shown(at);
    let sentence = format!(
        "The new event {at} leads from a secret state q to its copy q_plus, and from a non-secret \
         one to q_minus."
    );
    Ok((union, sentence))
}

/// Adds neutral states that count up to `most` observations.
fn add_counter(system: &mut Des, most: u64, work: &mut Work) -> Built<Vec<StateId>> {
    let observable = work.events.observable();
    let most = if observable.is_empty() { 0 } else { most };
    let most = usize::try_from(most).unwrap_or(usize::MAX);
    work.limits.reserve(
        most.saturating_add(system.states.len() + 1),
        (most.saturating_mul(observable.len())).saturating_add(system.size()),
    )?;
    let star = |i: usize| system.add_state(State::new(format!("star{i}"), NEUTRAL));
    let stars: Vec<StateId> = (0..=most).map(star).collect();
    for pair in stars.windows(2) {
        for &a in &observable {
            system.add_move(pair[0], a, pair[1]);
        }
    }
    Ok(stars)
}

/// Leads from every non-secret state to `target` by a new silent event, and gives its name.
fn escape_from_nonsecret(system: &mut Des, target: StateId, work: &mut Work) -> String {
    let u = work.events.add_silent("u");
    for q in system.ids() {
        if system[q].role.nonsecret {
            system.add_move(q, u, target);
        }
    }
    format!("the silent {}", work.events.shown(u))
}
