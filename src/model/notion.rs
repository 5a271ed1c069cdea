//! The notions of opacity, each described once.

use std::fmt;

/// What the intruder must never be sure of. It is displayed as it is written after `check`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notion {
    /// Current-state opacity: that the system is in a secret state.
    Cso,
    /// Initial-state opacity: that it started in one.
    Iso,
    /// Initial-and-final-state opacity: that its first and current states are a secret pair.
    Ifo,
    /// Language-based opacity: that its events are a secret string.
    Lbo,
    /// K-step opacity: that it was in a secret state at a given moment, at most K observations
    /// ago. K is below 2^63.
    Kso(u64),
    /// As [`Notion::Inso`], and a leak comes with the least K for which [`Notion::Kso`] leaks.
    KsoMax,
    /// Infinite-step opacity: that it was in a secret state at a given moment, however long ago.
    Inso,
}

/// What a notion's secret is made of. Only those on states have a strong form, and take `of`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum SecretKind {
    States,
    Pairs,
    Language,
}

struct Description {
    keyword: &'static str,
    adjective: &'static str,
    secret: SecretKind,
    looks_back: bool,
    claim: &'static str,
}

impl Notion {
    /// One for each keyword, in the order in which they are listed to users.
    pub(crate) const KINDS: [Self; 6] = [
        Self::Cso,
        Self::Iso,
        Self::Ifo,
        Self::Lbo,
        Self::Kso(1),
        Self::Inso,
    ];

    #[rustfmt::skip]
    fn description(self) -> Description {
        use SecretKind::{Language, Pairs, States};
        let (keyword, adjective, secret, looks_back, claim) = match self {
            Self::Cso => ("cso", "current-state", States, false, IS),
            Self::Iso => ("iso", "initial-state", States, false, "the system started in a secret state"),
            Self::Ifo => ("ifo", "initial-and-final-state", Pairs, false, "the system's first and current states are a secret pair"),
            Self::Lbo => ("lbo", "language-based", Language, false, "the events so far are a secret string"),
            Self::Kso(0) => ("kso", "K-step", States, true, IS),
            Self::Kso(_) => ("kso", "K-step", States, true, "the system was in a secret state at a given moment at most K steps ago"),
            Self::KsoMax => ("kso", "infinite-step", States, true, WAS),
            Self::Inso => ("inso", "infinite-step", States, true, WAS),
        };
        Description { keyword, adjective, secret, looks_back, claim }
    }

    /// The one of [`Notion::KINDS`] with this keyword, in any letter case.
    pub(crate) fn named(word: &str) -> Option<Self> {
        let mut kinds = Self::KINDS.into_iter();
        kinds.find(|kind| kind.keyword().eq_ignore_ascii_case(word))
    }

    /// The word after `check`.
    pub(crate) fn keyword(self) -> &'static str {
        self.description().keyword
    }

    pub(crate) fn secret_kind(self) -> SecretKind {
        self.description().secret
    }

    /// Whether the secret moment may lie anywhere in a run.
    pub(crate) fn looks_back(self) -> bool {
        self.description().looks_back
    }

    /// The most observations after the secret moment, where there is a K.
    pub(crate) fn window(self) -> Option<u64> {
        if let Self::Kso(k) = self {
            Some(k)
        } else {
            None
        }
    }

    /// What stands before "opaque": `2-step`.
    pub(crate) fn adjective(self) -> String {
        self.with_k(self.description().adjective)
    }

    /// What the intruder must never be sure of, as a clause.
    pub(crate) fn claim(self) -> String {
        self.with_k(self.description().claim)
    }

    fn with_k(self, text: &str) -> String {
        match self.window() {
            Some(1) => text.replace("K steps", "K step").replace('K', "1"),
            Some(k) => text.replace('K', &k.to_string()),
            None => text.to_owned(),
        }
    }
}

const IS: &str = "the system is in a secret state";
const WAS: &str = "the system was in a secret state at a given moment, however long ago";

impl fmt::Display for Notion {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.keyword())?;
        match self.window() {
            Some(k) => write!(out, " {k}"),
            None if *self == Self::KsoMax => out.write_str(" max"),
            None => Ok(()),
        }
    }
}
