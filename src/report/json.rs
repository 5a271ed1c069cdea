//! `--format json`. Its fields may be added to, and never changed or removed.

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use serde::{Serialize, Serializer};
use serde_json::json;

use super::notion::{limit_word, verdict_word};
use super::reporter::{Checked, Item, Reporter, Tally, Unread, severity_word};
use super::{obstacle, slots, words};
use crate::automata::{StateId, Variable, View};
use crate::compile::{Compilation, Diagnostic, FileId, Location, Severity, Sources};
use crate::formats::states_text;
use crate::model::{Expect, Model, Notion, Verdict, Witness};

const OPENING: &str = r#"{"version":1,"files":["#;

#[derive(Debug, Default)]
pub(crate) struct Json {
    opened: bool,
    faults: Vec<Diagnostic>,
    checked: Vec<Checked>,
}

impl Json {
    fn write_file(&mut self, out: &mut dyn Write, file: &impl Serialize) -> io::Result<()> {
        let opened = std::mem::replace(&mut self.opened, true);
        out.write_all(if opened { ",\n" } else { OPENING }.as_bytes())?;
        // A witness is millions of tiny writes, which should not each be a virtual call.
        let mut buffered = BufWriter::with_capacity(1 << 16, out);
        write_json(&mut buffered, file)?;
        buffered.into_inner().map(drop).map_err(io::Error::from)
    }
}

/// Compact JSON in which no name reads as a command to a CI runner.
pub(crate) fn write_json(out: impl Write, value: &impl Serialize) -> serde_json::Result<()> {
    struct Inert;
    impl serde_json::ser::Formatter for Inert {
        fn write_string_fragment<W: ?Sized + Write>(
            &mut self,
            out: &mut W,
            text: &str,
        ) -> io::Result<()> {
            out.write_all(words::inert(text.into()).as_bytes())
        }
    }
    value.serialize(&mut serde_json::Serializer::with_formatter(out, Inert))
}

impl Reporter for Json {
    fn item(&mut self, _: &mut dyn Write, _: &Compilation, item: Item) -> io::Result<()> {
        match item {
            Item::Fault(fault) => self.faults.push(fault),
            Item::Checked(checked) => self.checked.push(*checked),
            Item::Observed(..) => {}
        }
        Ok(())
    }

    fn end_file(&mut self, out: &mut dyn Write, compilation: &Compilation) -> io::Result<()> {
        let mut faults = std::mem::take(&mut self.faults);
        let mut checked = std::mem::take(&mut self.checked);
        faults.sort_by_key(|fault| fault.location);
        if faults.iter().any(|fault| fault.severity == Severity::Error) {
            checked.clear();
        }
        let sources = &compilation.sources;
        let file = File {
            path: sources.root().path.to_string_lossy(),
            automata: compilation
                .model
                .automata
                .iter()
                .map(|it| &*it.name)
                .collect(),
            diagnostics: faults.iter().map(|found| fault(sources, found)).collect(),
            checks: checked.iter().map(|one| check(compilation, one)).collect(),
        };
        self.write_file(out, &file)
    }

    fn unread(&mut self, out: &mut dyn Write, path: &Path, fault: &Unread) -> io::Result<()> {
        let fault = Fault {
            severity: "error",
            code: fault.code,
            message: &fault.message,
            path: None,
            line: 1,
            column: 1,
            end_line: 1,
            end_column: 1,
            help: Vec::new(),
        };
        let file = File {
            path: path.to_string_lossy(),
            automata: Vec::new(),
            diagnostics: vec![fault],
            checks: Vec::new(),
        };
        self.write_file(out, &file)
    }

    fn finish(&mut self, out: &mut dyn Write, _: &Tally) -> io::Result<()> {
        writeln!(out, "{}]}}", if self.opened { "" } else { OPENING })
    }
}

#[derive(Serialize)]
struct File<'a> {
    path: Cow<'a, str>,
    automata: Vec<&'a str>,
    diagnostics: Vec<Fault<'a>>,
    checks: Vec<Check<'a>>,
}

#[derive(Serialize)]
struct Fault<'a> {
    severity: &'static str,
    code: &'static str,
    message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    path: Option<Cow<'a, str>>,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    help: Vec<&'a str>,
}

/// The path of an imported file or of a `-e`.
fn other_path(sources: &Sources, location: Location) -> Option<Cow<'_, str>> {
    (location.file != FileId::ROOT).then(|| sources[location.file].path.to_string_lossy())
}

fn fault<'a>(sources: &'a Sources, diagnostic: &'a Diagnostic) -> Fault<'a> {
    let Location { file, span } = diagnostic.location;
    let [start, end] = [span.start, span.end].map(|offset| sources[file].position(offset));
    Fault {
        severity: severity_word(diagnostic.severity),
        code: diagnostic.code,
        message: &diagnostic.message,
        path: other_path(sources, diagnostic.location),
        line: start.line,
        column: start.column,
        end_line: end.line,
        end_column: end.column,
        help: diagnostic.hints.iter().map(|hint| &*hint.message).collect(),
    }
}

#[derive(Serialize)]
struct Check<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    path: Option<Cow<'a, str>>,
    line: usize,
    #[serde(
        rename = "where",
        skip_serializing_if = "<[_]>::is_empty",
        serialize_with = "as_object"
    )]
    loop_values: &'a [(String, i64)],
    notion: &'static str,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    strong: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    k: Option<serde_json::Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    of: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    intruder: Option<&'a str>,
    expect: &'static str,
    verdict: &'static str,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    certified: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    leaks_from_k: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<Leak<'a>>,
    #[serde(flatten)]
    unknown: Option<Unknown>,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stats: Option<serde_json::Value>,
}

fn as_object<S: Serializer>(pairs: &[(String, i64)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}

#[derive(Serialize)]
struct Unknown {
    limit: &'static str,
    safe_below: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    cause: Option<String>,
}

fn check<'a>(compilation: &'a Compilation, checked: &'a Checked) -> Check<'a> {
    let (model, sources) = (&compilation.model, &compilation.sources);
    let (check, outcome) = (&model.checks[checked.index], &checked.outcome);
    let place = &compilation.map.checks[checked.index];
    let location = place.statement;
    let witness = match &outcome.verdict {
        Verdict::Leak(witness) => Some(witness),
        Verdict::Opaque { .. } | Verdict::Unknown { .. } => None,
    };
    let view = model.view_of(check.intruder);
    Check {
        path: other_path(sources, location),
        line: sources[location.file].line(location.span.start),
        loop_values: &place.loop_values.0,
        notion: check.notion.keyword(),
        strong: check.strong,
        k: match check.notion {
            Notion::Kso(k) => Some(k.into()),
            Notion::KsoMax => Some("max".into()),
            _ => None,
        },
        of: (check.secret).map(|index| states_text(model, &model.own_secrets[index])),
        intruder: check.intruder.map(|index| &*model.intruders[index].name),
        expect: match check.expect {
            Expect::Opaque => "opaque",
            Expect::Leak => "leak",
        },
        verdict: verdict_word(&outcome.verdict),
        certified: checked.proof.is_some(),
        leaks_from_k: witness.and_then(|witness| witness.leaks_from_k),
        witness: witness.map(|witness| Leak { model, view, witness }),
        unknown: match outcome.verdict {
            Verdict::Unknown { limit, safe_below } => Some(Unknown {
                limit: limit_word(limit),
                safe_below,
                cause: outcome.obstacle.map(obstacle::cause),
            }),
            Verdict::Opaque { .. } | Verdict::Leak(_) => None,
        },
        note: checked.caveat.as_deref(),
        stats: checked.elapsed.map(|elapsed| {
            let counts = outcome.stats.counts.iter();
            let counts = counts.map(|&(what, count)| (what.to_owned(), count.into()));
            json!({
                "seconds": elapsed.as_secs_f64(),
                "strategy": outcome.stats.strategy,
                "from": Vec::from_iter(outcome.stats.slots.iter().map(|&it| slots::name(model, it))),
                "counts": serde_json::Map::from_iter(counts),
            })
        }),
    }
}

/// A witness that is written straight from the model's names, with no copy in between.
struct Leak<'a> {
    model: &'a Model,
    view: &'a View,
    witness: &'a Witness,
}

/// An array of what a function's iterator yields.
struct Lazy<F>(F);

impl<F: Fn() -> I, I: Iterator<Item: Serialize>> Serialize for Lazy<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

/// The variables of a state: a number each, or the name that another tool's file gives it.
struct Values<'a>(&'a [Variable], &'a [StateId]);

impl Serialize for Values<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().zip(self.1).map(|(variable, &slot)| {
            let value = variable.value(slot);
            let label = variable.labels.get(&value).map(|label| json!(label));
            (&variable.name, label.unwrap_or(value.into()))
        }))
    }
}

impl<'a> Serialize for Leak<'a> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Fields<Symbols, States, Values, Events> {
            observation: Symbols,
            secret_at: usize,
            shortest: bool,
            run: Run<States, Values, Events>,
        }
        #[derive(Serialize)]
        struct Run<States, Values, Events> {
            states: States,
            #[serde(skip_serializing_if = "Option::is_none")]
            values: Option<Values>,
            events: Events,
        }
        let (model, view, witness) = (self.model, self.view, self.witness);
        let names = |tuple: &'a [StateId]| {
            Lazy(move || {
                let parts = model.automata.iter().zip(tuple);
                parts.map(|(automaton, state)| &automaton.states[state.index()])
            })
        };
        let values =
            |tuple: &'a [StateId]| Values(&model.variables, &tuple[model.automata.len()..]);
        let (symbols, events) = (&witness.observation, &witness.run.events);
        let fields = Fields {
            observation: Lazy(|| symbols.iter().map(|symbol| &view.symbols[symbol.index()])),
            secret_at: witness.secret_at,
            shortest: witness.shortest,
            run: Run {
                states: Lazy(|| witness.run.states().map(names)),
                values: (!model.variables.is_empty())
                    .then_some(Lazy(|| witness.run.states().map(values))),
                events: Lazy(|| events.iter().map(|event| &model.events[event.index()])),
            },
        };
        fields.serialize(serializer)
    }
}
