//! A node is all that an observation tells: where the system may be, and what may yet leak.

use std::rc::Rc;

use super::sets::{EMPTY, Member, Set, Sets};
use super::tags::Tagging;
use crate::automata::{Budget, Interner, Interrupt, Meter, Product, StateId, SymbolId};
use crate::model::{Check, Model, Notion, Role, Roles};

/// Numbered from [`Knowledge::START`], as they are found.
pub(in crate::remedy) type Node = usize;

type Moves = Rc<[(SymbolId, Node)]>;

/// Runs that one check follows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Track {
    /// Among the machine's own checks.
    check: usize,
    /// Where those are now that were secret at one moment, and that no cover has joined. For a
    /// check with tags, and for the estimate: where all runs are.
    runs: Set,
    /// Where those are now that were non-secret at that moment.
    covers: Set,
    /// The observations since, where the check has a K.
    age: u64,
}

enum Method<'m> {
    /// A weak notion on states: it leaks once a moment's secret runs have outlived its covers.
    Moments(Roles),
    Tags(Sets<'m>),
}

pub(in crate::remedy) struct Knowledge<'m> {
    pub(in crate::remedy) product: Product,
    pub(in crate::remedy) meter: Meter<'m>,
    /// Each with its index in the model.
    checks: Vec<(usize, Notion, Method<'m>)>,
    estimates: Sets<'m>,
    /// A track for the estimate, whose `check` tells nodes that leak apart, and then the others.
    nodes: Interner<Track>,
    leaks: Vec<Option<usize>>,
    moves: Vec<Option<Moves>>,
}

impl<'m> Knowledge<'m> {
    pub(in crate::remedy) const START: Node = 0;

    /// For at least one of the model's checks, all by one intruder.
    pub(in crate::remedy) fn new(
        model: &'m Model,
        checks: &[usize],
        budget: &'m Budget,
    ) -> Result<Self, Interrupt> {
        let (view, mut meter) = (
            model.view_of(model.checks[checks[0]].intruder),
            budget.meter(),
        );
        let method = |check: &Check, meter: &mut Meter| {
            Tagging::of(model, check, meter).map(|tagging| match tagging {
                Tagging::None => Method::Moments(Roles::new(model, check.secret)),
                tagging => Method::Tags(Sets::new(view, tagging)),
            })
        };
        let checks = checks.iter().map(|&index| {
            let check = &model.checks[index];
            Ok((index, check.notion, method(check, &mut meter)?))
        });
        let mut known = Self {
            checks: checks.collect::<Result<_, Interrupt>>()?,
            product: model.product(),
            meter,
            estimates: Sets::new(view, Tagging::None),
            nodes: Interner::default(),
            leaks: Vec::new(),
            moves: Vec::new(),
        };
        known.start()?;
        Ok(known)
    }

    fn start(&mut self) -> Result<Node, Interrupt> {
        let initial = self.estimates.initial(&mut self.product, &mut self.meter)?;
        let mut tracks = Vec::new();
        for check in 0..self.checks.len() {
            match &mut self.checks[check] {
                (_, _, Method::Tags(sets)) => {
                    let members = sets.initial(&mut self.product, &mut self.meter)?;
                    let runs = sets.closed(members, &mut self.product, &mut self.meter)?;
                    tracks.push(Track {
                        check,
                        runs,
                        ..Track::default()
                    });
                }
                (_, Notion::Iso, Method::Moments(_)) => {
                    tracks.extend(self.moment(check, &initial)?)
                }
                (_, _, Method::Moments(_)) => {}
            }
        }
        let estimate = self
            .estimates
            .closed(initial, &mut self.product, &mut self.meter)?;
        self.node(estimate, tracks)
    }

    /// The track that starts where the system is in one of `members`, unless it cannot leak.
    fn moment(&mut self, check: usize, members: &[Member]) -> Result<Option<Track>, Interrupt> {
        let (_, _, Method::Moments(roles)) = &self.checks[check] else {
            return Ok(None);
        };
        self.meter.tick(2 * members.len())?;
        let those = |has: fn(Role) -> bool| -> Vec<Member> {
            let members = members.iter().copied();
            members
                .filter(|member| has(roles.of(self.product.tuple(member.0))))
                .collect()
        };
        let secret = those(|role| role.secret);
        if secret.is_empty() {
            return Ok(None);
        }
        let covers = those(|role| role.nonsecret);
        let runs = self
            .estimates
            .closed(secret, &mut self.product, &mut self.meter)?;
        let covers = self
            .estimates
            .closed(covers, &mut self.product, &mut self.meter)?;
        let runs = self.estimates.difference(runs, covers);
        Ok((runs != EMPTY).then_some(Track {
            check,
            runs,
            covers,
            age: 0,
        }))
    }

    fn node(&mut self, estimate: Set, mut tracks: Vec<Track>) -> Result<Node, Interrupt> {
        let members = self.estimates.members(estimate).to_vec();
        for check in 0..self.checks.len() {
            if self.checks[check].1 != Notion::Iso {
                tracks.extend(self.moment(check, &members)?);
            }
        }
        // Of two moments that are alike, the later stays longer in the window.
        tracks.sort_unstable();
        tracks.dedup_by_key(|track| (track.check, track.runs, track.covers));
        let leaking = tracks.iter().find(|track| self.is_leak(track));
        let leak = leaking.map(|track| self.checks[track.check].0);
        tracks.retain(|track| match &self.checks[track.check] {
            (_, Notion::Cso, Method::Moments(_)) => false,
            (_, notion, Method::Moments(_)) => notion.window() != Some(track.age),
            (_, _, Method::Tags(_)) => true,
        });
        let (check, runs) = (leak.map_or(0, |index| index + 1), estimate);
        tracks.insert(
            0,
            Track {
                check,
                runs,
                ..Track::default()
            },
        );
        self.meter.tick(32 * tracks.len())?;
        let (node, is_new) = self.nodes.intern(&tracks);
        if is_new {
            self.leaks.push(leak);
            self.moves.push(None);
        }
        Ok(node as Node)
    }

    fn is_leak(&self, track: &Track) -> bool {
        let Method::Tags(sets) = &self.checks[track.check].2 else {
            return track.covers == EMPTY;
        };
        let role = |&(state, tag): &Member| sets.tagging.role(tag, self.product.tuple(state));
        let roles = sets.members(track.runs).iter().map(role);
        roles.clone().any(|role| role.secret) && !roles.clone().any(|role| role.nonsecret)
    }

    /// The first check for which an observation that leads here leaks.
    pub(in crate::remedy) fn leak(&self, node: Node) -> Option<usize> {
        self.leaks[node]
    }

    /// Each symbol that the system can show next, in order, with the node after it.
    pub(in crate::remedy) fn moves(&mut self, node: Node) -> Result<Moves, Interrupt> {
        self.meter.tick(8)?;
        if let Some(moves) = &self.moves[node] {
            return Ok(Rc::clone(moves));
        }
        let (tracks, mut moves) = (self.nodes[node][1..].to_vec(), Vec::new());
        for &(symbol, estimate) in self.estimate_moves(self.estimate(node))?.iter() {
            let mut later = Vec::new();
            for &track in &tracks {
                later.extend(self.advanced(track, symbol)?);
            }
            moves.push((symbol, self.node(estimate, later)?));
        }
        Ok(Rc::clone(self.moves[node].insert(moves.into())))
    }

    fn advanced(&mut self, track: Track, symbol: SymbolId) -> Result<Option<Track>, Interrupt> {
        let (product, meter) = (&mut self.product, &mut self.meter);
        let (_, notion, method) = &mut self.checks[track.check];
        if let Method::Tags(sets) = method {
            let runs = sets.after(track.runs, symbol, product, meter)?;
            return Ok(Some(Track { runs, ..track }));
        }
        let runs = self.estimates.after(track.runs, symbol, product, meter)?;
        let covers = self.estimates.after(track.covers, symbol, product, meter)?;
        meter.tick(4 * self.estimates.members(runs).len())?;
        let runs = self.estimates.difference(runs, covers);
        let age = track.age + u64::from(notion.window().is_some());
        Ok((runs != EMPTY).then_some(Track {
            runs,
            covers,
            age,
            ..track
        }))
    }

    /// The number of its estimate, which alone decides what the system can show from here.
    pub(in crate::remedy) fn estimate(&self, node: Node) -> u32 {
        self.nodes[node][0].runs
    }

    pub(in crate::remedy) fn estimate_moves(
        &mut self,
        estimate: u32,
    ) -> Result<Rc<[(SymbolId, u32)]>, Interrupt> {
        self.estimates
            .moves(estimate, &mut self.product, &mut self.meter)
    }

    /// The states of `product` that the system may be in, sorted.
    pub(in crate::remedy) fn states(&self, node: Node) -> Vec<StateId> {
        let members = self.estimates.members(self.estimate(node));
        members.iter().map(|member| member.0).collect()
    }
}
