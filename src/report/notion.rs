//! What a check asks, and its answer, in one sentence each.

use super::words::{self, counted};
use crate::model::{Check, Expect, Limit, Model, Notion, SecretKind, Verdict};

/// The check as it is written, without `check` and `expect`: `strong kso 2 by guard`.
pub(crate) fn statement(model: &Model, check: &Check) -> String {
    let strong = if check.strong { "strong " } else { "" };
    let by = check.intruder.map_or_else(String::new, |index| {
        format!(" by {}", words::name(&model.intruders[index].name))
    });
    let of = own_secret(model, check).map(|secret| format!(" of {secret}"));
    format!("{strong}{}{}{by}", check.notion, of.unwrap_or_default())
}

/// The condition after `of`.
fn own_secret(model: &Model, check: &Check) -> Option<String> {
    Some(words::condition(model, &model.own_secrets[check.secret?]))
}

/// What the system is if the check holds: `strongly 2-step opaque`.
pub(super) fn property(model: &Model, check: &Check) -> String {
    let strongly = if check.strong { "strongly " } else { "" };
    let kind = check.notion.adjective();
    let to = match check.intruder {
        Some(_) => format!(" to {}", words::intruder(model, check.intruder)),
        None => String::new(),
    };
    let of = own_secret(model, check).map(|secret| format!(" for `{secret}`"));
    format!("{strongly}{kind} opaque{}{to}", of.unwrap_or_default())
}

/// Whether the model says what is non-secret for this check. Then something may be neutral, and
/// ruling out the non-secret is less than knowing the secret.
pub(super) fn may_be_neutral(model: &Model, check: &Check) -> bool {
    match check.notion.secret_kind() {
        SecretKind::Pairs => model.nonsecret.pairs.is_some(),
        SecretKind::Language => model.nonsecret.language.is_some(),
        SecretKind::States => model.nonsecret.states.is_some(),
    }
}

/// What the check asks for, in a sentence with no capital and no full stop.
pub(crate) fn definition(model: &Model, check: &Check) -> String {
    let who = words::intruder(model, check.intruder);
    if check.strong {
        let proviso = match check.notion {
            Notion::Cso => "while the system is in a secret state, ",
            Notion::Iso => "after a start in a secret state, ",
            _ => "",
        };
        let visit = secret_visit(check.notion);
        return format!("{proviso}{who} can never be sure that the system {visit}");
    }
    let secret = check.notion.claim();
    if may_be_neutral(model, check) {
        format!("whenever {secret}, {who} cannot rule out a non-secret one")
    } else {
        format!("{who} can never be sure that {secret}")
    }
}

/// What a strong check keeps from the intruder, to follow "the system".
pub(super) fn secret_visit(notion: Notion) -> String {
    match notion {
        Notion::Kso(0) => format!("has been in a secret state {}", window(0)),
        Notion::Kso(k) => format!("was in a secret state {}", window(k)),
        _ => "has been in a secret state".into(),
    }
}

/// The moments with at most `k` observations after them.
pub(super) fn window(k: u64) -> String {
    match k {
        0 => "since the last event seen".into(),
        _ => format!("at most {} ago", counted(k, "step")),
    }
}

/// `opaque`, `leak` or `unknown`.
pub(crate) fn verdict_word(verdict: &Verdict) -> &'static str {
    match verdict {
        Verdict::Opaque { .. } => "opaque",
        Verdict::Leak(_) => "leak",
        Verdict::Unknown { .. } => "unknown",
    }
}

pub(crate) fn limit_word(limit: Limit) -> &'static str {
    match limit {
        Limit::Time => "time",
        Limit::Memory => "memory",
    }
}

/// A verdict held against what its check expects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    Opaque,
    ExpectedLeak,
    Leak,
    /// Opaque, where a leak is expected.
    MissingLeak,
    Unknown,
}

impl Standing {
    pub(crate) fn of(check: &Check, verdict: &Verdict) -> Self {
        match (verdict, check.expect) {
            (Verdict::Opaque { .. }, Expect::Opaque) => Self::Opaque,
            (Verdict::Opaque { .. }, Expect::Leak) => Self::MissingLeak,
            (Verdict::Leak(_), Expect::Opaque) => Self::Leak,
            (Verdict::Leak(_), Expect::Leak) => Self::ExpectedLeak,
            (Verdict::Unknown { .. }, _) => Self::Unknown,
        }
    }

    /// The code of its report.
    pub(crate) fn code(self) -> &'static str {
        match self {
            Self::Opaque => "opaque",
            Self::Leak | Self::ExpectedLeak => "leak",
            Self::MissingLeak => "missing-leak",
            Self::Unknown => "unknown",
        }
    }
}

/// The verdict in a sentence with no capital and no full stop.
pub(crate) fn headline(model: &Model, check: &Check, verdict: &Verdict) -> String {
    let with_notion = |notion: Notion| property(model, &Check { notion, ..*check });
    let answer = match verdict {
        Verdict::Opaque { .. } if check.notion == Notion::KsoMax => {
            format!("the system is {}: no K leaks", property(model, check))
        }
        Verdict::Opaque { .. } => format!("the system is {}", property(model, check)),
        Verdict::Leak(witness) => match witness.leaks_from_k {
            Some(k) => format!(
                "the system is not {}: it leaks from K = {k}",
                with_notion(Notion::Kso(k))
            ),
            None => format!("the system is not {}", property(model, check)),
        },
        Verdict::Unknown { limit, .. } => format!(
            "the {} limit left it unknown whether the system is {}",
            limit_word(*limit),
            property(model, check)
        ),
    };
    match Standing::of(check, verdict) {
        Standing::ExpectedLeak => format!("{answer}, as expected"),
        Standing::MissingLeak => format!("a leak is expected, but {answer}"),
        _ => answer,
    }
}
