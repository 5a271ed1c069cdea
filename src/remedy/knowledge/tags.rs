//! What a check must remember of a run, beside its last state.

use crate::automata::{EventId, Interner, Interrupt, Meter, Nfa, StateId};
use crate::model::{Check, Model, Notion, Pairs, Role, Roles, Side, pattern};

pub(super) type Tag = u64;

/// For a strong notion: the run has been in no secret state that still counts.
const CLEAN: Tag = Tag::MAX;
/// For `strong iso`: it has been in one, but did not start there.
const VISITED: Tag = 1;

/// Each run has one tag, and with its last state that gives its role.
pub(super) enum Tagging {
    None,
    /// The class of its initial state.
    Pairs(Pairs),
    /// The subsets that its events lead to in the two patterns.
    Language(Box<[(Nfa, bool); 2]>, Interner<u32>),
    /// The observations since it was in a secret state; without a K they stay at 0.
    Strong(Roles, Notion),
}

impl Tagging {
    /// A weak notion on states needs no tag, but sets of states that it follows.
    pub(super) fn of(model: &Model, check: &Check, meter: &mut Meter) -> Result<Self, Interrupt> {
        Ok(match check.notion {
            Notion::Ifo => Self::Pairs(Pairs::new(model, meter)?),
            Notion::Lbo => {
                let mut side = |side: Side| {
                    let (regex, is_complement) = model.language_of(side);
                    pattern::compile(regex, model, meter).map(|nfa| (nfa, is_complement))
                };
                Self::Language(
                    Box::new([side(Side::Secret)?, side(Side::Cover)?]),
                    Interner::default(),
                )
            }
            Notion::Cso | Notion::Iso | Notion::Kso(_) | Notion::KsoMax | Notion::Inso => {
                match check.strong {
                    true => Self::Strong(Roles::new(model, check.secret), check.notion),
                    false => Self::None,
                }
            }
        })
    }

    pub(super) fn start(&mut self, tuple: &[StateId], meter: &mut Meter) -> Result<Tag, Interrupt> {
        Ok(match self {
            Self::None => 0,
            Self::Pairs(pairs) => pairs.class_of(tuple, meter)?.into(),
            Self::Language(sides, subsets) => {
                let start =
                    |(nfa, _): &(Nfa, bool)| pattern::closed(nfa, nfa.initial.iter().copied());
                pack(sides.each_ref().map(start), subsets)
            }
            Self::Strong(roles, _) if roles.secret.holds(tuple) => 0,
            Self::Strong(..) => CLEAN,
        })
    }

    pub(super) fn step(
        &mut self,
        tag: Tag,
        event: EventId,
        is_seen: bool,
        target: &[StateId],
    ) -> Tag {
        match self {
            Self::None | Self::Pairs(_) => tag,
            Self::Language(sides, subsets) => {
                let after = |side: usize| {
                    pattern::after(&sides[side].0, &subsets[unpack(tag)[side]], event)
                };
                pack([0, 1].map(after), subsets)
            }
            Self::Strong(roles, Notion::Iso) if roles.secret.holds(target) => tag.min(VISITED),
            Self::Strong(roles, _) if roles.secret.holds(target) => 0,
            Self::Strong(_, notion) => match notion.window().filter(|_| is_seen) {
                Some(k) if tag < k => tag + 1,
                Some(_) => CLEAN,
                None => tag,
            },
        }
    }

    /// Whether only the highest tag at each state matters.
    pub(super) fn is_ordered(&self) -> bool {
        matches!(self, Self::Strong(_, notion) if *notion != Notion::Iso)
    }

    pub(super) fn role(&self, tag: Tag, tuple: &[StateId]) -> Role {
        let (secret, nonsecret) = match self {
            Self::None => (false, false),
            Self::Pairs(pairs) => return pairs.role(tag as u32, tuple),
            Self::Language(sides, subsets) => {
                let accepts = |side: usize| {
                    let (nfa, is_complement) = &sides[side];
                    subsets[unpack(tag)[side]]
                        .iter()
                        .any(|&state| nfa.accepts_in(state))
                        != *is_complement
                };
                (accepts(0), accepts(1))
            }
            Self::Strong(roles, Notion::Cso) => (roles.secret.holds(tuple), tag == CLEAN),
            Self::Strong(_, Notion::Iso) => (tag == 0, tag == CLEAN),
            Self::Strong(..) => (tag != CLEAN, tag == CLEAN),
        };
        Role { secret, nonsecret }
    }
}

fn pack(sets: [Vec<u32>; 2], subsets: &mut Interner<u32>) -> Tag {
    let [secret, cover] = sets.map(|set| Tag::from(subsets.intern(&set).0));
    secret << 32 | cover
}

fn unpack(tag: Tag) -> [usize; 2] {
    [(tag >> 32) as usize, tag as u32 as usize]
}
