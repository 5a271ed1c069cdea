//! Completion: the statements, words and names that fit a place.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cursor::{Scope, Surroundings, events, name_of, variables};
use super::highlight::Kind;
use super::navigation::references;
use super::paths::{self, ListFolder};
use super::secrecy::{Secrecy, Secrets};
use super::{Analysis, glossary};
use crate::automata::SymbolId;
use crate::compile::{FileId, Symbol};
use crate::model::{Check, Model, Notion, SecretKind};
use crate::report::{notion, words};
use crate::syntax::{Keyword, Span, Token, TokenKind, quote, read_name, stem_of, write_name};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Completion {
    pub(crate) kind: Kind,
    pub(crate) detail: String,
    pub(crate) text: String,
    /// What to insert instead, in an editor that has snippets.
    pub(crate) snippet: Option<String>,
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
    fn at(span: Span) -> Self {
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
    if let Some((span, paths)) = paths::complete(compilation, &around, offset, list) {
        let items = paths.into_iter().map(|text| Completion {
            kind: Kind::Path,
            detail: if text.ends_with('/') {
                "folder"
            } else {
                "model"
            }
            .into(),
            text,
            snippet: None,
        });
        return Completions {
            items: items.collect(),
            ..Completions::at(span)
        };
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
        // A name's index is left out, so that what follows reads as after any name.
        let (mut before, mut depth) = (Vec::new(), 0_usize);
        for token in &self.around.before {
            depth += usize::from(token.kind == TokenKind::OpenBracket);
            before.extend((depth == 0).then(|| self.spelling(token)));
            depth = depth.saturating_sub(usize::from(token.kind == TokenKind::CloseBracket));
        }
        let last = self.around.before.last().map_or("", |it| self.spelling(it));
        // Most likely half of a `//`, which triggers completion for the sake of paths.
        if last == "/" && self.around.word.is_none() {
            return;
        }
        if depth > 0 {
            return self.constants_after(last);
        }
        let Some((first, rest)) = before.split_first() else {
            return self.statement();
        };
        let starts_item = matches!(rest, [] | [.., ","]);
        if self.around.in_transition() {
            return self.transition(rest);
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
            Some(Keyword::For | Keyword::Var) if matches!(rest, [_] | [.., ",", _]) => {
                self.words(&["in"])
            }
            Some(Keyword::For) if starts_item => {}
            Some(Keyword::Else) if rest.is_empty() => self.words(&["if"]),
            Some(Keyword::If | Keyword::Else) if !wants_operand(last) => self.words(&["and", "or"]),
            Some(Keyword::Const | Keyword::Var | Keyword::For | Keyword::If | Keyword::Else) => {
                self.constants_after(last);
            }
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

    /// `rest` starts with the dash.
    fn transition(&mut self, rest: &[&str]) {
        let from_arrow = rest.iter().position(|&it| it == "->").map(|at| &rest[at..]);
        let assignments = from_arrow.and_then(|it| after_word(it, "do"));
        let guard = from_arrow.and_then(|it| after_word(it, "if"));
        match (rest, assignments, guard) {
            (_, Some([] | [.., ","]), _) => self.names(variables(self.model)),
            ([.., last], Some(_), _) if wants_operand(last) => self.numbers(),
            (_, Some(_), _) => {}
            (_, None, Some(guard)) => self.condition(guard, &["do"]),
            (["-"] | [.., ","], ..) if from_arrow.is_none() => self.names(events(self.model)),
            ([.., "->" | ","], ..) => self.states(),
            _ if from_arrow.is_some() => self.words(&["if", "do"]),
            _ => {}
        }
    }

    /// `endings` are the words that may follow a whole condition.
    fn condition(&mut self, written: &[&str], endings: &[&str]) {
        match written {
            [.., automaton, "."] => {
                let (name, mut automata) = (read_name(automaton), self.model.automata.iter());
                let part = automata.position(|it| [&it.name, stem_of(&it.name)].contains(&&*name));
                self.names(Scope::Automaton(part).states(self.model));
            }
            [] | [.., "," | "(" | "not" | "and" | "or"] => {
                self.states();
                self.numbers();
                self.words(&["all", "none", "marked", "not"]);
                let parts = 0..self.model.automata.len();
                let named = parts.filter(|&part| !self.model.automata[part].name.is_empty());
                self.names(named.map(Symbol::Automaton));
            }
            [.., last] if wants_operand(last) => self.numbers(),
            _ => self.words(&[&["and", "or"], endings].concat()),
        }
    }

    fn numbers(&mut self) {
        self.names(variables(self.model));
        self.constants();
    }

    fn constants_after(&mut self, last: &str) {
        if wants_operand(last) {
            self.constants();
        }
    }

    /// Those that are known here, the innermost first.
    fn constants(&mut self) {
        let scopes = &self.analysis.compilation().map.scopes;
        let mut known = Vec::from_iter(scopes.known_at(FileId::ROOT.at(self.found.span)));
        known.sort_by_key(|it| std::cmp::Reverse(it.1.reach.start));
        self.found.partial |= known.len() > MOST_NAMES;
        let typed = self.found.span.of(self.text);
        known.retain(|it| !self.found.partial || it.1.name.contains(typed));
        for (_, constant) in known.into_iter().take(MOST_NAMES) {
            let noun = if constant.is_loop {
                "loop name"
            } else {
                "constant"
            };
            self.found.items.push(Completion {
                kind: Kind::Constant,
                detail: match constant.values {
                    Some((low, high)) if low == high => format!("{noun}, {low}"),
                    Some((low, high)) => format!("{noun}, {low}..{high}"),
                    None => noun.into(),
                },
                text: write_name(&constant.name).into_owned(),
                snippet: None,
            });
        }
    }

    fn statement(&mut self) {
        use Keyword::{
            Alphabet, Const, Else, For, If, Initial, Marked, Observable, Secret, States,
        };
        let ahead = self.text[..self.found.span.start as usize].trim_end_matches([' ', '\t']);
        if ahead.ends_with('}') {
            return self.words(&["else"]);
        }
        let is_flat = self.model.automata.iter().all(|part| part.name.is_empty());
        for (keyword, word) in Keyword::ALL {
            let describes_automaton = matches!(keyword, States | Initial | Marked | Alphabet);
            let fits = match self.scope {
                _ if matches!(keyword, Const | For | If | Else) => keyword != Else,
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
            ["pairs"] => self.words(&["none"]),
            _ => self.condition(rest, &[]),
        }
        if self.scope == Scope::Top && rest.is_empty() {
            self.words(&["pairs", "language"]);
        }
    }

    fn check(&mut self, rest: &[&str]) {
        match rest {
            [] | ["strong"] => {
                let strong = !rest.is_empty();
                for notion in Notion::KINDS {
                    if strong && notion.secret_kind() != SecretKind::States {
                        continue;
                    }
                    let check = Check {
                        strong,
                        ..Check::new(notion)
                    };
                    let (detail, snippet) = match notion.window() {
                        Some(_) => (glossary::meaning("kso").into(), Some("kso ${1:1}")),
                        None => (notion::definition(self.model, &check), None),
                    };
                    self.word(notion.keyword(), &detail, snippet);
                }
                if !strong {
                    self.words(&["strong"]);
                }
            }
            [strong @ .., notion] if notion.eq_ignore_ascii_case("kso") => {
                self.words(if strong.is_empty() { &["max"] } else { &[] });
                self.constants();
            }
            [.., "by"] => self.intruders(),
            [.., "expect"] => self.words(&["leak", "opaque"]),
            [.., "expect", _] => {}
            [.., "by", _] => self.words(&["expect"]),
            _ => {
                let endings = &["by", "expect"][usize::from(self.model.intruders.is_empty())..];
                if let Some(of) = rest.iter().position(|&it| it == "of") {
                    return self.condition(&rest[of + 1..], endings);
                }
                let notion = rest.iter().find_map(|it| Notion::named(it));
                if notion.is_some_and(|it| it.secret_kind() == SecretKind::States) {
                    self.words(&["of"]);
                }
                self.words(endings);
            }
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
        let listed = listed_names(self.text, &self.around.before[1..]).into_iter();
        let seen = listed.map(|name| view.symbols.position(&name).map(SymbolId::new));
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
        self.offer(
            next.into_iter()
                .map(|seen| (Symbol::Mask(intruder, seen), 0))
                .collect(),
        );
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
        let listed: FxHashSet<_> = listed.iter().map(|it| read_name(it)).collect();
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
            snippet: snippet.map(String::from),
        });
    }

    /// The symbol that exists only because its name is being typed here.
    fn being_typed(&self) -> Option<Symbol> {
        let (compilation, span) = (self.analysis.compilation(), self.around.word?.span);
        let here = compilation.map.occurrence_at(FileId::ROOT, span.start)?;
        let elsewhere = references(compilation, here.symbol).nth(1);
        (here.declares && elsewhere.is_none()).then_some(here.symbol)
    }

    /// A family is offered once, by its stem.
    fn names(&mut self, symbols: impl IntoIterator<Item = Symbol>) {
        let (model, own) = (self.model, self.being_typed());
        let (mut items, mut families) = (Vec::<(Symbol, usize)>::new(), FxHashMap::default());
        for symbol in symbols.into_iter().filter(|&symbol| Some(symbol) != own) {
            let name = name_of(model, symbol);
            if stem_of(name) == name {
                items.push((symbol, 0));
                continue;
            }
            let at = *families
                .entry((symbol.namespace(), stem_of(name)))
                .or_insert_with(|| {
                    items.push((symbol, 0));
                    items.len() - 1
                });
            items[at].1 += 1;
        }
        self.offer(items);
    }

    /// Each with the size of the family that it stands for, or 0 where it stands for itself.
    fn offer(&mut self, mut items: Vec<(Symbol, usize)>) {
        let model = self.model;
        if items.len() > MOST_NAMES {
            let typed = self.found.span.of(self.text).trim_matches('"');
            items.retain(|it| name_of(model, it.0).contains(typed));
            items.sort_by_key(|it| !name_of(model, it.0).starts_with(typed));
            items.truncate(MOST_NAMES);
            self.found.partial = true;
        }
        let secrets = Secrets::new(model);
        let in_quotes = self
            .around
            .word
            .is_some_and(|it| it.kind != TokenKind::Word);
        let is_qualified = self.around.before.last().map(|it| it.kind) == Some(TokenKind::Dot);
        let has_index = self.around.after.first().map(|it| it.kind) == Some(TokenKind::OpenBracket);
        for (symbol, members) in items {
            let whole = name_of(model, symbol);
            let name = if members > 0 { stem_of(whole) } else { whole };
            let mut text = match in_quotes {
                true => quote(name),
                false => write_name(name).into_owned(),
            };
            if let (Symbol::State(part, _), Scope::Top, false) = (symbol, self.scope, is_qualified)
                && model.automata.len() > 1
            {
                text = format!("{}.{text}", write_name(&model.automata[part].name));
            }
            // These signs mean something in a snippet.
            let adds_index = members > 0 && !has_index && !text.contains(['$', '\\', '}']);
            self.found.items.push(Completion {
                kind: Kind::of(symbol),
                detail: match members {
                    0 => describe(model, &secrets, symbol),
                    _ => format!("family of {members}, such as {}", words::name(whole)),
                },
                snippet: adds_index.then(|| format!("{text}[$1]")),
                text,
            });
        }
    }
}

fn wants_operand(last: &str) -> bool {
    matches!(last, "in" | "if" | "not" | "and" | "or")
        || last.ends_with(['[', '(', ',', '.', '+', '-', '*', '/', '%', '=', '<', '>'])
}

/// What follows `word`, where that ends a name and is not one itself.
fn after_word<'w>(words: &'w [&'w str], word: &str) -> Option<&'w [&'w str]> {
    let at = (words.windows(2)).position(|pair| pair[1] == word && !wants_operand(pair[0]))?;
    Some(&words[at + 2..])
}

/// The names of a list. An index is read only where it is written in digits.
fn listed_names(text: &str, tokens: &[Token]) -> Vec<String> {
    let (mut names, mut in_index) = (Vec::<String>::new(), false);
    for token in tokens {
        in_index |= token.kind == TokenKind::OpenBracket;
        match names.last_mut().filter(|_| in_index) {
            Some(name) => name.push_str(token.span.of(text)),
            None => names.extend(
                token
                    .kind
                    .is_name()
                    .then(|| read_name(token.span.of(text)).into()),
            ),
        }
        in_index &= token.kind != TokenKind::CloseBracket;
    }
    names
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
        Symbol::Variable(index) => {
            let variable = &model.variables[index];
            format!("variable in {}..{}", variable.low, variable.high)
        }
        Symbol::Constant(_) => "constant".into(),
    }
}
