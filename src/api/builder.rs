//! A model built in code. Its automata reach the compiler as data and the rest as statements, so
//! the compiler is its only judge.

use super::automaton::to_foreign;
use super::{Automaton, Error, Limits, Model, Source};
use crate::model::Notion;
use crate::syntax::quote;

/// Builds a model. Each method adds the `.des` statement of its name, and any string is a name.
/// [`Builder::automaton`] builds a product, and [`Builder::statements`] gives the rest of the language.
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
    automata: Vec<Automaton>,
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

    /// Declares events that a supervisor cannot forbid.
    pub fn uncontrollable(self, events: impl IntoIterator<Item: AsRef<str>>) -> Self {
        self.list("uncontrollable", events, None)
    }

    /// Adds an automaton to the product. Its events need no declaration, and are observable unless
    /// one says otherwise. This is also the quick way to build one large automaton.
    ///
    /// ```
    /// use desc_lang::{Automaton, Limits, Model, Notion};
    ///
    /// let user = Automaton::new("User").initial(["home"]).transition("home", "go", "clinic");
    /// let gate = Automaton::new("Gate").initial(["shut"]).transition("shut", "go", "open");
    /// let both = Model::builder().automaton(user.secret(["clinic"])).automaton(gate);
    /// let model = both.unobservable(["go"]).check(Notion::Cso).build()?;
    /// assert!(model.check(&Limits::default())?[0].is_expected);
    /// # Ok::<(), desc_lang::Error>(())
    /// ```
    pub fn automaton(mut self, automaton: Automaton) -> Self {
        let secret = automaton.secret_statement();
        self.automata.push(automaton);
        self.statements(&secret)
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
        if self.automata.is_empty() {
            return Model::compile(&self.text);
        }
        let source = Source::built(to_foreign(&self.automata)?).statements(&self.text);
        source.load(&Limits::default())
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
