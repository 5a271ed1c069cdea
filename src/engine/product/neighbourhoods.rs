//! Decides a product from the parts round its secret, and takes more of them only where those do
//! not settle it.

use std::collections::BTreeMap;

use super::diagrams::Search;
use super::earliest::earliest;
use super::order::order;
use super::simplified::list;
use super::starts::spare_starts;
use super::subject::Subject;
use super::suspect::leak_through;
use crate::automata::{Interrupt, Meter, SymbolId};
use crate::engine::strategy::{Attempt, Strategy, Tuning, Turn};
use crate::model::{CheckError, Obstacle, Verdict, Witness};
use crate::proof::{Argument, Certificate, Exposure, Neighbourhood, Starts, drop_starts};

const NAME: &str = "neighbourhoods";

/// A term on more parts than this starts from one of them: a wider secret is harder to keep.
const WIDEST_SEED: usize = 6;

/// A turn ends once this many neighbourhoods have been too hard for it.
const MOST_FAILURES: usize = 3;

pub(in crate::engine) struct Neighbourhoods<'s> {
    subject: &'s Subject,
    tuning: Tuning,
    by_part: Vec<Vec<usize>>,
    largest: usize,
}

/// Disjoint neighbourhoods. One that is swallowed by another is left without terms.
struct Groups {
    groups: Vec<Group>,
    owners: Vec<Option<usize>>,
}

#[derive(Clone, Default)]
struct Group {
    terms: Vec<usize>,
    parts: Vec<usize>,
    proof: Option<Neighbourhood>,
}

impl Groups {
    fn add(&mut self, index: usize, parts: impl IntoIterator<Item = usize>) {
        for part in parts {
            match self.owners[part] {
                Some(owner) => self.merge(index, owner),
                None => {
                    self.owners[part] = Some(index);
                    self.groups[index].parts.push(part);
                }
            }
        }
        self.groups[index].parts.sort_unstable();
    }

    fn merge(&mut self, index: usize, other: usize) {
        if other != index {
            let Group { terms, parts, .. } = std::mem::take(&mut self.groups[other]);
            parts
                .iter()
                .for_each(|&part| self.owners[part] = Some(index));
            let group = &mut self.groups[index];
            group.parts.extend(parts);
            group.parts.sort_unstable();
            group.terms.extend(terms);
            group.terms.sort_unstable();
        }
    }
}

enum Step {
    Proved(Neighbourhood),
    Leaks(Witness),
    Grows(Vec<usize>),
    TooHard,
}

impl<'s> Neighbourhoods<'s> {
    pub(in crate::engine) fn new(subject: &'s Subject, tuning: Tuning) -> Self {
        Self {
            subject,
            tuning,
            by_part: subject.network.actions_by_part(),
            largest: 0,
        }
    }

    fn seeds(&self) -> Groups {
        let network = &self.subject.network;
        let mut seeds = Groups {
            groups: Vec::new(),
            owners: vec![None; network.parts.len()],
        };
        for (index, term) in network.secret_terms().iter().enumerate() {
            seeds.groups.push(Group {
                terms: vec![index],
                ..Group::default()
            });
            let mut parts = term.parts();
            parts.truncate(if parts.len() > WIDEST_SEED {
                1
            } else {
                WIDEST_SEED
            });
            seeds.add(index, parts);
            if network.has_neutral_states {
                seeds.merge(index, index.saturating_sub(1));
                seeds.add(index, network.nonsecret.parts());
            }
        }
        seeds
    }

    fn step(&self, group: &Group, turn: Turn) -> Result<Step, CheckError> {
        let (network, meter) = (&self.subject.network, &mut turn.budget.meter());
        let Ok(exposure) = Exposure::new(network, &group.parts, &self.by_part, meter) else {
            return Ok(Step::TooHard);
        };
        let proved = |in_context: bool, dropped: Vec<Starts>, inclusion: Certificate| {
            let (terms, parts) = (group.terms.clone(), group.parts.clone());
            Step::Proved(Neighbourhood {
                terms,
                parts,
                in_context,
                dropped,
                inclusion,
            })
        };
        let mut local = exposure.network(&group.terms, false);
        let dropped = spare_starts(network, &group.parts, &local, self.tuning.many_starts);
        drop_starts(&mut local, &dropped).map_err(|_| CheckError::Unproved)?;
        let local_leak = match list(&local, self.tuning, turn)? {
            Verdict::Opaque { .. } => {
                return Ok(proved(false, dropped, Certificate::Invariant(None)));
            }
            Verdict::Leak(leak) => Some(leak),
            Verdict::Unknown { .. } => None,
        };
        if local_leak.is_some()
            && let Some(leak) = leak_through(self.subject, &group.parts, self.tuning, turn)?
        {
            return Ok(Step::Leaks(leak));
        }
        let meter = &mut turn.budget.meter().up_to(turn.question.effort);
        let in_context = Search::new(
            &exposure.network(&group.terms, true),
            self.subject.order(),
            None,
            meter,
        );
        Ok(
            match (
                in_context.and_then(|mut search| search.run(meter)),
                local_leak,
            ) {
                (Ok(Ok(diagram)), _) => proved(true, Vec::new(), Certificate::Diagram(diagram)),
                (Ok(Err(leak)), _) | (Err(_), Some(leak)) => {
                    Step::Grows(self.wanted(group, &exposure, &leak.observation))
                }
                (Err(_), None) => Step::TooHard,
            },
        )
    }

    /// Whether no observation of up to `longest` letters leaks. A leak of the system is one of some
    /// neighbourhood, whose letters cannot come sooner than the system allows.
    fn rules_out(&self, longest: usize, meter: &mut Meter) -> Result<bool, Interrupt> {
        let (network, mut all) = (&self.subject.network, self.seeds());
        let by_action = earliest(network, &self.by_part, meter)?;
        for index in 0..all.groups.len() {
            while !all.groups[index].terms.is_empty() {
                let group = &all.groups[index];
                let exposure = Exposure::new(network, &group.parts, &self.by_part, meter)?;
                let local = exposure.network(&group.terms, false);
                let mut search = Search::new(&local, &order(&local), Some(longest), meter)?;
                search.earliest = vec![usize::MAX; local.letters as usize];
                for (&action, letter) in &exposure.shown {
                    if let Some(time) = letter.map(|letter| &mut search.earliest[letter as usize]) {
                        *time = by_action[action].min(*time);
                    }
                }
                let Err(leak) = search.run(meter)? else {
                    break;
                };
                match self.wanted(group, &exposure, &leak.observation) {
                    parts if parts.is_empty() => return Ok(false),
                    parts => all.add(index, parts),
                }
            }
        }
        Ok(true)
    }

    /// The parts that a leak of the group alone speaks to, and so may rule out or make up for. One
    /// counts the more, the fewer others it shares a letter with.
    fn wanted(&self, group: &Group, exposure: &Exposure, observation: &[SymbolId]) -> Vec<usize> {
        let network = &self.subject.network;
        let is_outside = |part: &usize| group.parts.binary_search(part).is_err();
        let mut listeners = BTreeMap::<u32, Vec<usize>>::new();
        for (&action, letter) in exposure
            .shown
            .iter()
            .filter_map(|(action, letter)| Some((action, (*letter)?)))
        {
            listeners.entry(letter).or_default().extend(
                network.actions[action]
                    .touches
                    .iter()
                    .map(|it| it.part)
                    .filter(is_outside),
            );
        }
        let mut weights = BTreeMap::<usize, (f64, f64)>::new();
        for (letter, mut parts) in listeners {
            parts.sort_unstable();
            parts.dedup();
            let (share, is_in_leak) = (
                1.0 / parts.len() as f64,
                observation.contains(&SymbolId(letter)),
            );
            for part in parts {
                let (in_leak, elsewhere) = weights.entry(part).or_default();
                *if is_in_leak { in_leak } else { elsewhere } += share;
            }
        }
        let terms = group
            .terms
            .iter()
            .flat_map(|&term| network.secret_terms()[term].parts());
        terms
            .filter(is_outside)
            .for_each(|part| weights.entry(part).or_default().1 += 1.0);
        let mut ranked: Vec<(usize, (f64, f64))> = weights.into_iter().collect();
        ranked.sort_by(|(_, a), (_, b)| b.0.total_cmp(&a.0).then(b.1.total_cmp(&a.1)));
        let best = ranked.first().map_or(0.0, |it| it.1.0);
        ranked.retain(|it| it.1.0 >= best / 4.0);
        ranked
            .into_iter()
            .take(group.parts.len().max(4) / 2)
            .map(|it| it.0)
            .collect()
    }
}

impl Strategy for Neighbourhoods<'_> {
    fn attempt(&mut self, turn: Turn) -> Result<Attempt, CheckError> {
        if let Some(longest) = turn.question.longest {
            return match self.rules_out(
                longest,
                &mut turn.budget.meter().up_to(turn.question.effort),
            ) {
                Ok(true) => Attempt::interrupted(Interrupt::Time, usize::MAX),
                Ok(false) => Attempt::declined(),
                Err(interrupt) => Attempt::interrupted(interrupt, 0),
            };
        }
        let (network, mut all, mut failures) = (&self.subject.network, self.seeds(), 0);
        let slots = |parts: &[usize]| {
            parts
                .iter()
                .map(|&part| network.parts[part].slot)
                .collect::<Vec<usize>>()
        };
        for index in 0..all.groups.len() {
            while !all.groups[index].terms.is_empty() && failures < MOST_FAILURES {
                self.largest = self.largest.max(all.groups[index].parts.len());
                match self.step(&all.groups[index], turn)? {
                    Step::Leaks(leak) => {
                        let mut attempt = Attempt::new(Verdict::Leak(leak), NAME);
                        attempt.stats.slots = slots(&all.groups[index].parts);
                        return Ok(attempt);
                    }
                    Step::Grows(parts) if !parts.is_empty() => {
                        all.add(index, parts);
                        continue;
                    }
                    Step::Proved(proof) => all.groups[index].proof = Some(proof),
                    Step::Grows(_) | Step::TooHard => failures += 1,
                }
                break;
            }
        }
        all.groups.retain(|group| !group.terms.is_empty());
        let proved = all.groups.into_iter().map(|group| group.proof);
        let Some(proved) = proved.collect::<Option<Vec<Neighbourhood>>>() else {
            let obstacle = Some(Obstacle::Entangled {
                parts: network.parts.len(),
                neighbourhood: self.largest,
            });
            let interrupt = turn.budget.poll().err().unwrap_or(Interrupt::Time);
            return Ok(Attempt {
                obstacle,
                ..Attempt::interrupted(interrupt, 0)?
            });
        };
        let mut used: Vec<usize> = proved.iter().flat_map(|it| slots(&it.parts)).collect();
        used.sort_unstable();
        let counts = vec![("neighbourhoods", proved.len() as u64)];
        let mut attempt = Attempt::proved(Argument::Neighbourhoods(proved), NAME);
        (attempt.stats.counts, attempt.stats.slots) = (counts, used);
        Ok(attempt)
    }
}
