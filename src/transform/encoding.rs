//! The paper's binary encoding of events, which keeps CSO and ISO.

use super::problem::{Des, NEUTRAL};
use super::work::Work;
use super::{Built, Exception};
use crate::automata::{EventId, StateId};

/// Brings the number of observable events down to `count`. The steps add at most two, so three or
/// four events become two, and each code has two bits.
pub(super) fn encode(mut system: Des, count: usize, work: &mut Work) -> Built<Des> {
    let observable = work.events.observable();
    if observable.len() == count {
        return Ok(system);
    }
    if count < 2 {
        work.exceptions.push(Exception::SecondEventForIso);
        return Ok(system);
    }
    let (n, m) = (system.states.len(), system.transition_count());
    work.limits.reserve(n, m)?;
    let (own, added) = observable.split_at(count);
    let encoded = [&two_rarest(&system, own, work.events.list.len()), added].concat();
    let bits = ["bit0", "bit1"].map(|name| work.events.add_observable(name));
    let mut order = Vec::new();
    for p in system.ids() {
        order.push(p);
        work.limits.tick(system.moves_from(p).len() + 32)?;
        let mut halfway: [Option<StateId>; 2] = [None; 2];
        for step in std::mem::take(&mut system.moves[p.index()]) {
            let Some(code) = encoded.iter().position(|&event| event == step.event) else {
                system.add_move(p, step.event, step.target);
                continue;
            };
            let (first, second) = (code / 2, code % 2);
            let p_b = *halfway[first].get_or_insert_with(|| {
                let p_b = system.add_state(system[p].derived(format_args!("b{first}"), NEUTRAL));
                system.add_move(p, bits[first], p_b);
                order.push(p_b);
                p_b
            });
            system.add_move(p_b, bits[second], step.target);
        }
    }
    let codes = encoded.iter().enumerate().map(|(code, &event)| {
        let [event, first, second] =
            [event, bits[code / 2], bits[code % 2]].map(|event| work.events.shown(event));
        format!("{event} = {first} {second}")
    });
    let codes = codes.collect::<Vec<String>>().join(", ");
    let effect = format!("{codes}; q_b0 and q_b1 lie halfway out of q.");
    work.record("Binary encoding", effect);
    // An event that is silent and unused is left out of the result.
    for event in encoded {
        work.events.list[event.index()].observable = false;
    }
    Ok(system.arranged(&order))
}

/// Encoding the events with the fewest transitions changes the least.
fn two_rarest(system: &Des, among: &[EventId], event_count: usize) -> Vec<EventId> {
    let mut uses = vec![0_usize; event_count];
    for step in system.moves.iter().flatten() {
        uses[step.event.index()] += 1;
    }
    let mut rarest = among.to_vec();
    rarest.sort_by_key(|event| uses[event.index()]);
    rarest.truncate(2);
    rarest.sort_unstable();
    rarest
}
