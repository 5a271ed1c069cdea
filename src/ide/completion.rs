//! Completion: the statements, words and names that fit a place.

use super::cursor::{Scope, Surroundings, events, name_of};
use super::highlight::Kind;
use super::navigation::references;
use super::paths::{self, ListFolder};
use super::secrecy::{Secrecy, Secrets};
use super::{Analysis, glossary};
use crate::automata::SymbolId;
use crate::compile::{FileId, Symbol};
use crate::model::{Check, Model, Notion};
use crate::report::{notion, words};
use crate::syntax::{Keyword, Span, Token, TokenKind, quote, read_name, write_name};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Completion {
    pub(crate) kind: Kind,
    pub(crate) detail: String,
    pub(crate) text: String,
    /// What to insert instead, in an editor that has snippets.
    pub(crate) snippet: Option<&'static str>,
}

#[derive(Debug)]
pub(crate) struct Completions {
    /// What each item replaces.
    pub(crate) span: Span,
    /// The likeliest first.
    pub(crate) items: Vec<Completion>,
    /// More names fit than are listed, so ask again after the next key.
    pub(crate) partial: bool,
}

impl Completions {
    pub(super) fn at(span: Span) -> Self {
        Self {
            span,
            items: Vec::new(),
            partial: false,
        }
    }
}

const MOST_NAMES: usize = 200;

pub(crate) fn complete(analysis: &Analysis, offset: u32, list: &ListFolder) -> Completions {
    let compilation = analysis.compilation();
    let Some(around) = Surroundings::at(compilation, offset) else {
        return Completions::at(Span::at(offset));
    };
    if let Some(paths) = paths::complete(compilation, &around, offset, list) {
        return paths;
    }
    let span = around.word.map_or(Span::at(offset), |word| word.span);
    let mut place = Place {
        analysis,
        model: &compilation.model,
        text: &compilation.sources.root().text,
        scope: Scope::at(compilation, offset),
        around: &around,
        found: Completions::at(span),
    };
    place.fill();
    place.found
}

struct Place<'a> {
    analysis: &'a Analysis,
    model: &'a Model,
    text: &'a str,
    scope: Scope,
    around: &'a Surroundings,
    found: Completions,
}

impl<'a> Place<'a> {
    fn spelling(&self, token: &Token) -> &'a str {
        token.span.of(self.text)
    }

    fn fill(&mut self) {
        let before = self.around.before.iter();
        let before: Vec<&str> = before.map(|token| self.spelling(token)).collect();
        let Some((first, rest)) = before.split_first() else {
            return self.statement();
        };
        // Most likely half of a `//`, which triggers completion for the sake of paths.
        if rest.last() == Some(&"/") {
            return;
        }
        let starts_item = matches!(rest, [] | [.., ","]);
        if self.around.in_transition() {
            return match (self.around.past_arrow(), rest) {
                (false, ["-"] | [.., ","]) => self.names(events(self.model)),
                (true, [.., "->" | ","]) => self.states(),
                _ => {}
            };
        }
        match Keyword::from_word(first) {
            Some(Keyword::Observable) if rest.last() == Some(&"as") => self.masks(),
            Some(Keyword::Observable) if !starts_item && !matches!(rest, [.., "as", _]) => {
                self.words(&["as"]);
            }
            Some(
                Keyword::Observable
                | Keyword::Unobservable
                | Keyword::Uncontrollable
                | Keyword::Alphabet,
            ) if starts_item => self.names(self.unlisted(events(self.model), rest)),
            Some(keyword @ (Keyword::States | Keyword::Initial | Keyword::Marked))
                if starts_item =>
            {
                self.names(self.unlisted(self.scope.states(self.model), rest));
                if rest.is_empty() && keyword != Keyword::States {
                    self.words(&["all", "none"]);
                }
            }
            Some(Keyword::Automaton | Keyword::Language) if rest.len() == 1 => {
                self.words(&["from"]);
            }
            Some(Keyword::Secret | Keyword::Nonsecret) => self.secret(rest),
            Some(Keyword::Check) => self.check(rest),
            Some(Keyword::Observe) if starts_item => self.observable_next(),
            Some(Keyword::Observe) => match rest {
                [.., _, "by"] => self.intruders(),
                [.., "by", _] => {}
                _ => self.words(&["by"]),
            },
            _ => {}
        }
    }

    fn statement(&mut self) {
        use Keyword::{Alphabet, Initial, Marked, Observable, Secret, States};
        let is_flat = self.model.automata.iter().all(|part| part.name.is_empty());
        for (keyword, word) in Keyword::ALL {
            let describes_automaton = matches!(keyword, States | Initial | Marked | Alphabet);
            let fits = match self.scope {
                Scope::Top => is_flat || !describes_automaton,
                Scope::Automaton(_) => describes_automaton || keyword == Secret,
                Scope::Language(_) => describes_automaton,
                Scope::Intruder => keyword == Observable,
            };
            if fits {
                self.word(word, glossary::meaning(word), glossary::snippet(keyword));
            }
        }
        if is_flat || self.scope != Scope::Top {
            self.states();
        }
    }

    fn secret(&mut self, rest: &[&str]) {
        match rest {
            ["language", ..] => {
                self.names(events(self.model));
                self.names((0..self.model.languages.len()).map(Symbol::Language));
                self.words(&["any", "eps", "none"]);
            }
            [.., automaton, "."] => {
                let (name, mut automata) = (read_name(automaton), self.model.automata.iter());
                let part = automata.position(|part| part.name == name);
                self.names(Scope::Automaton(part).states(self.model));
            }
            ["pairs"] => self.words(&["none"]),
            [] | [.., "," | "(" | "not" | "and" | "or"] => {
                self.states();
                self.words(&["all", "none", "marked", "not"]);
                if self.scope == Scope::Top {
                    let parts = 0..self.model.automata.len();
                    let named = parts.filter(|&part| !self.model.automata[part].name.is_empty());
                    self.names(named.map(Symbol::Automaton));
                }
                if self.scope == Scope::Top && rest.is_empty() {
                    self.words(&["pairs", "language"]);
                }
            }
            _ => self.words(&["and", "or"]),
        }
    }

    fn check(&mut self, rest: &[&str]) {
        match rest {
            [] | ["strong"] => {
                let strong = !rest.is_empty();
                for notion in glossary::NOTIONS {
                    if strong && matches!(notion, Notion::Ifo | Notion::Lbo) {
                        continue;
                    }
                    let check = Check {
                        strong,
                        ..Check::new(notion)
                    };
                    let (detail, snippet) = match notion {
                        Notion::Kso(_) => (glossary::meaning("kso").into(), Some("kso ${1:1}")),
                        _ => (notion::definition(self.model, &check), None),
                    };
                    self.word(notion.keyword(), &detail, snippet);
                }
                if !strong {
                    self.words(&["strong"]);
                }
            }
            [notion] if notion.eq_ignore_ascii_case("kso") => self.words(&["max"]),
            ["strong", notion] if notion.eq_ignore_ascii_case("kso") => {}
            [.., "by"] => self.intruders(),
            [.., "expect"] => self.words(&["leak", "opaque"]),
            [.., "expect", _] => {}
            [.., "by", _] => self.words(&["expect"]),
            _ if self.model.intruders.is_empty() => self.words(&["expect"]),
            _ => self.words(&["by", "expect"]),
        }
    }

    /// What can be seen after the events before the cursor. Past the budget, all that can be seen.
    fn observable_next(&mut self) {
        let name = |token: &Token| read_name(self.spelling(token));
        let intruder = match &self.around.after[..] {
            [.., by, who] if self.spelling(by) == "by" => {
                let mut intruders = self.model.intruders.iter();
                intruders.position(|intruder| intruder.name == name(who))
            }
            _ => None,
        };
        let view = self.model.view_of(intruder);
        let listed = self.around.before[1..]
            .iter()
            .filter(|it| it.kind.is_name());
        let seen = listed.map(|token| view.symbols.position(&name(token)).map(SymbolId::new));
        let Some(seen): Option<Vec<SymbolId>> = seen.collect() else {
            return;
        };
        let budget = super::moment();
        let (mut observer, meter) = (self.analysis.observer(intruder), &mut budget.meter());
        let next = observer.start(meter).and_then(|mut estimate| {
            for &symbol in &seen {
                estimate = observer.after(&estimate, symbol, meter)?;
            }
            observer.next_symbols(&estimate, meter)
        });
        let next = next.unwrap_or_else(|_| (0..view.symbols.len()).map(SymbolId::new).collect());
        self.names(next.into_iter().map(|seen| Symbol::Mask(intruder, seen)));
    }

    fn masks(&mut self) {
        let all = self.analysis.compilation().map.occurrences.iter();
        let masks = all.filter(|found| found.declares && matches!(found.symbol, Symbol::Mask(..)));
        self.names(masks.map(|found| found.symbol));
    }

    fn intruders(&mut self) {
        self.names((0..self.model.intruders.len()).map(Symbol::Intruder));
    }

    fn states(&mut self) {
        self.names(self.scope.states(self.model));
    }

    fn unlisted(&self, mut symbols: Vec<Symbol>, listed: &[&str]) -> Vec<Symbol> {
        let listed: rustc_hash::FxHashSet<_> = listed.iter().map(|it| read_name(it)).collect();
        symbols.retain(|&symbol| !listed.contains(name_of(self.model, symbol)));
        symbols
    }

    fn words(&mut self, words: &[&str]) {
        for word in words {
            self.word(word, glossary::meaning(word), None);
        }
    }

    fn word(&mut self, word: &str, detail: &str, snippet: Option<&'static str>) {
        self.found.items.push(Completion {
            kind: Kind::Keyword,
            detail: detail.into(),
            text: word.into(),
            snippet,
        });
    }

    /// The symbol that exists only because its name is being typed here.
    fn being_typed(&self) -> Option<Symbol> {
        let (compilation, span) = (self.analysis.compilation(), self.around.word?.span);
        let here = compilation.map.occurrence_at(FileId::ROOT, span.start)?;
        let elsewhere = references(compilation, here.symbol).nth(1);
        (here.declares && elsewhere.is_none()).then_some(here.symbol)
    }

    fn names(&mut self, symbols: impl IntoIterator<Item = Symbol>) {
        let (model, own) = (self.model, self.being_typed());
        let others = symbols.into_iter().filter(|&symbol| Some(symbol) != own);
        let mut symbols: Vec<Symbol> = others.collect();
        if symbols.len() > MOST_NAMES {
            let typed = self.found.span.of(self.text).trim_matches('"');
            symbols.retain(|&symbol| name_of(model, symbol).contains(typed));
            symbols.sort_by_key(|&symbol| !name_of(model, symbol).starts_with(typed));
            symbols.truncate(MOST_NAMES);
            self.found.partial = true;
        }
        let secrets = Secrets::new(model);
        let in_quotes = self
            .around
            .word
            .is_some_and(|it| it.kind != TokenKind::Word);
        let is_qualified = self.around.before.last().map(|it| it.kind) == Some(TokenKind::Dot);
        for symbol in symbols {
            let name = name_of(model, symbol);
            let mut text = match in_quotes {
                true => quote(name),
                false => write_name(name).into_owned(),
            };
            if let (Symbol::State(part, _), Scope::Top, false) = (symbol, self.scope, is_qualified)
                && model.automata.len() > 1
            {
                text = format!("{}.{text}", write_name(&model.automata[part].name));
            }
            self.found.items.push(Completion {
                kind: Kind::of(symbol),
                detail: describe(model, &secrets, symbol),
                text,
                snippet: None,
            });
        }
    }
}

fn describe(model: &Model, secrets: &Secrets, symbol: Symbol) -> String {
    match symbol {
        Symbol::State(part, state) => match secrets.of(part, state) {
            Secrecy::Secret | Secrecy::Both => "secret state".into(),
            Secrecy::Neutral => "neutral state".into(),
            Secrecy::NonSecret | Secrecy::Depends => "state".into(),
        },
        Symbol::Event(event) => match model.view.symbol(event) {
            None => "unobservable event".into(),
            Some(seen) if model.view.symbols[seen.index()] == *name_of(model, symbol) => {
                "observable event".into()
            }
            Some(seen) => format!("event, seen as {}", words::symbol_name(&model.view, seen)),
        },
        Symbol::Mask(intruder, _) => format!("seen by {}", words::intruder(model, intruder)),
        Symbol::LanguageState(..) => "state".into(),
        Symbol::Automaton(_) => "automaton".into(),
        Symbol::Language(_) => "language".into(),
        Symbol::Intruder(_) => "intruder".into(),
        Symbol::Variable(_) => "variable".into(),
        Symbol::Constant(_) => "constant".into(),
    }
}
