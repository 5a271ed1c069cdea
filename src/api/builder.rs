//! A model built in code. It is written out as text, so the compiler is its only judge.

use super::{Error, Model};
use crate::model::Notion;
use crate::syntax::quote;

/// Builds a model of one automaton. Each method adds the `.des` statement of its name, and any
/// string is a name. [`Builder::statements`] gives the rest of the language.
///
/// ```
/// use desc_lang::{Limits, Model, Notion, Verdict};
///
/// let mut ring = Model::builder().observable(["tick"]).initial(["0", "1"]);
/// for state in 0..5 {
///     ring = ring.transition(&state.to_string(), "tick", &((state + 1) % 5).to_string());
/// }
/// let ring = ring.secret(["2"]).check(Notion::Inso).statements("check strong inso");
/// let outcomes = ring.build()?.check(&Limits::default())?;
/// assert_eq!(outcomes[0].verdict, Verdict::Opaque);
/// assert!(matches!(outcomes[1].verdict, Verdict::Leak(_)));
/// # Ok::<(), desc_lang::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    text: String,
}

impl Model {
    /// Starts a model that is built in code.
    pub fn builder() -> Builder {
        Builder::default()
    }
}

impl Builder {
    /// Declares events that the intruder sees.
    pub fn observable(self, events: impl IntoIterator<Item: AsRef<str>>) -> Self {
        self.list("observable", events, None)
    }

    /// Declares events that the intruder does not see.
    pub fn unobservable(self, events: impl IntoIterator<Item: AsRef<str>>) -> Self {
        self.list("unobservable", events, None)
    }

    /// Adds states in which a run may start.
    pub fn initial(self, states: impl IntoIterator<Item: AsRef<str>>) -> Self {
        self.list("initial", states, Some("initial none"))
    }

    /// Adds a transition. Its event must be declared; its states need not be.
    pub fn transition(self, source: &str, event: &str, target: &str) -> Self {
        let [source, event, target] = [source, event, target].map(quote);
        self.statements(&format!("{source} -{event}-> {target}"))
    }

    /// Adds secret states.
    pub fn secret(self, states: impl IntoIterator<Item: AsRef<str>>) -> Self {
        self.list("secret", states, Some("secret none"))
    }

    /// Adds a check that expects the system to be opaque.
    pub fn check(self, notion: Notion) -> Self {
        self.statements(&format!("check {notion}"))
    }

    /// Adds `.des` text as it stands, such as `secret language a b*`.
    pub fn statements(mut self, text: &str) -> Self {
        self.text.push_str(text);
        self.text.push('\n');
        self
    }

    /// Compiles the model. In a [`Fault`](super::Fault), each call so far counts as a line.
    pub fn build(&self) -> Result<Model, Error> {
        Model::compile(&self.text)
    }

    fn list(
        self,
        keyword: &str,
        names: impl IntoIterator<Item: AsRef<str>>,
        if_empty: Option<&str>,
    ) -> Self {
        let names: Vec<String> = names.into_iter().map(|name| quote(name.as_ref())).collect();
        match names[..] {
            [] => self.statements(if_empty.unwrap_or_default()),
            _ => self.statements(&format!("{keyword} {}", names.join(", "))),
        }
    }
}
