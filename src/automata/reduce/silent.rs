//! Removes silent edges, where that does not multiply the others.

use std::borrow::Cow;

use crate::automata::nfa::{ABSENT, Nfa, SILENT};
use crate::automata::rows::Rows;
use crate::automata::{Interrupt, Meter};

/// Closures are quadratic on a long silent chain, so give up past this many times the size.
const MOST_GROWTH: usize = 8;

/// Each state takes over the edges and the acceptance of the states that it reaches silently.
pub(in crate::automata) fn without_silent_edges<'n>(
    nfa: &'n Nfa,
    meter: &mut Meter,
) -> Result<Option<Cow<'n, Nfa>>, Interrupt> {
    if !nfa.has_silent_edges() {
        return Ok(Some(Cow::Borrowed(nfa)));
    }
    let mut allowance = MOST_GROWTH * nfa.size();
    let (mut rows, mut accepting) = (Rows::default(), nfa.accepting.clone());
    let (mut closure, mut seen_from) = (Vec::new(), vec![ABSENT; nfa.len()]);
    for source in 0..nfa.len() as u32 {
        closure.clear();
        closure.push(source);
        seen_from[source as usize] = source;
        let mut next = 0;
        while let Some(&state) = closure.get(next) {
            let cost = 1 + nfa.edges(state).len();
            meter.tick(2 * cost)?;
            let Some(rest) = allowance.checked_sub(cost) else {
                return Ok(None);
            };
            allowance = rest;
            let unseen = |&target: &u32| {
                std::mem::replace(&mut seen_from[target as usize], source) != source
            };
            closure.extend(nfa.silent_targets(state).filter(unseen));
            next += 1;
        }
        accepting.set(
            source as usize,
            closure.iter().any(|&state| nfa.accepts_in(state)),
        );
        let edges = closure.iter().flat_map(|&state| nfa.edges(state));
        rows.push(edges.copied().filter(|edge| edge.label != SILENT));
    }
    Ok(Some(Cow::Owned(Nfa::from_rows(
        rows,
        nfa.initial.clone(),
        accepting,
    ))))
}
