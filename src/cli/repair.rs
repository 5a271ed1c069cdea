//! `desc repair`.

use super::input::{self, CheckChoice, ModelFile};
use super::limits::{self, Limits};
use super::output::{self, Output};
use super::progress::Progress;
use super::{Failure, Outcome, Status, draw, files};
use crate::api::{Answer, Error, Found, Model, Remedy, Source};
use crate::automata::Budget;
use crate::compile::Compilation;
use crate::report::remedy::{self, hiding, insertion, supervisor};
use crate::report::words;
use crate::syntax::apply_edits;

#[derive(Debug, clap::Args)]
#[command(
    after_help = "With `-o`, a .svg, .png, .pdf or .dot file gets a drawing of the supervisor or the device, and a .des file the supervised model."
)]
pub(super) struct Args {
    #[command(flatten)]
    model: ModelFile,
    /// The kind of remedy
    #[arg(long, value_name = "REMEDY", value_enum, default_value_t)]
    with: With,
    #[command(flatten)]
    check: CheckChoice,
    /// Repair only the checks by this intruder, and hide events from that one alone
    #[arg(long, value_name = "INTRUDER")]
    by: Option<String>,
    /// Never hide these events, or those behind these symbols of a mask, such as a,b
    #[arg(long, value_name = "EVENTS")]
    keep: Vec<String>,
    /// List every set to hide from which no event can be dropped
    #[arg(long, conflicts_with = "apply")]
    all: bool,
    /// Let the supervisor also keep a marked state within reach
    #[arg(long)]
    nonblocking: bool,
    /// Insert only these symbols, such as a,b
    #[arg(long, value_name = "SYMBOLS")]
    insert: Option<Vec<String>>,
    /// Insert at most N symbols before a real one
    #[arg(long, value_name = "N")]
    most: Option<usize>,
    /// Hide the events, or add the supervisor, by editing the file
    #[arg(long)]
    apply: bool,
    /// The form of the answer [default: text, or json after -o FILE.json]
    #[arg(long, value_enum)]
    format: Option<Format>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
enum With {
    /// Make the fewest events unobservable
    #[default]
    Hiding,
    /// Forbid as little as possible
    Supervisor,
    /// Put false events before real ones
    Insertion,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    #[value(skip)]
    Drawing,
    #[value(skip)]
    Des,
}

pub(super) fn run(args: Args) -> Outcome {
    if args.apply && files::is_dash(&args.model.file) {
        return Err(Failure("`--apply` needs a file, not standard input".into()));
    }
    if args.apply && args.with == With::Insertion {
        return Err(Failure(
            "a device stands outside the model, so `--apply` has nothing to edit".into(),
        ));
    }
    let budget = args.limits.budget();
    let loaded = args.model.load_for(&args.output, &budget)?;
    let (model, remedy) = (&loaded.compilation.model, args.remedy(&loaded.compilation)?);
    let progress = Progress::new();
    let found = match progress.during(
        || "looking for a remedy".into(),
        || remedy.search(model, &budget),
    ) {
        Ok(found) => found,
        Err(Error::Limit(limit)) => {
            let text = remedy::gave_up(limit, "before it found a remedy", args.output.palette());
            return args
                .write_nothing(text, Some(limit))
                .map(|()| Status::Limit);
        }
        Err(error) => return Err(limits::failure(error)),
    };
    args.write(&loaded.compilation, &found, &budget)?;
    if let Some(caveat) = found.caveat(model, &budget) {
        output::note(caveat);
    }
    let is_partial =
        found.checks.len() < model.checks.len() && !args.check.is_given() && args.by.is_none();
    match found.acts() {
        Some(false) if is_partial => {
            output::note("a check with `expect leak` is only repaired when `--check N` picks it")
        }
        Some(true) if args.apply => apply(&args, &loaded, &found, &progress)?,
        _ => {}
    }
    Ok(match (&found.answer, found.acts()) {
        (Answer::Hiding(repair, _), _) if repair.limit.is_some() => Status::Limit,
        (_, Some(_)) => Status::Success,
        (_, None) => Status::Unexpected,
    })
}

impl Args {
    fn remedy(&self, compilation: &Compilation) -> Result<Remedy, Failure> {
        let remedy = match self.with {
            With::Hiding => Remedy::hiding(),
            With::Supervisor => Remedy::supervisor(),
            With::Insertion => Remedy::insertion(),
        };
        let mut remedy = remedy
            .keep(&self.keep)
            .all(self.all)
            .nonblocking(self.nonblocking);
        if self.check.is_given() || compilation.model.checks.is_empty() {
            remedy = remedy.check(self.check.pick(compilation)?);
        }
        remedy = self.by.iter().fold(remedy, |remedy, name| remedy.by(name));
        remedy = self.insert.iter().fold(remedy, Remedy::insert);
        Ok(self.most.into_iter().fold(remedy, Remedy::most))
    }

    fn format(&self) -> Format {
        self.format
            .unwrap_or(match (self.output.extension().as_deref(), self.with) {
                (Some("json"), _) => Format::Json,
                (Some("des"), With::Supervisor) => Format::Des,
                (_, With::Supervisor | With::Insertion) if draw::is_drawing(&self.output) => {
                    Format::Drawing
                }
                _ => Format::Text,
            })
    }

    fn write(
        &self,
        compilation: &Compilation,
        found: &Found,
        budget: &Budget,
    ) -> Result<(), Failure> {
        let (model, checks, format) = (&compilation.model, &found.checks, self.format());
        let view = || model.view_of(model.checks[checks[0]].intruder);
        // Where the file gets something else, the text goes to standard output.
        let palette = if format == Format::Text {
            self.output.palette()
        } else {
            Output::default().palette()
        };
        let (text, machine) = match (&found.answer, format) {
            (Answer::Hiding(repair, options), Format::Json) => {
                return self.output.write(hiding::json(model, repair, options));
            }
            (Answer::Hiding(repair, options), _) => {
                return self
                    .output
                    .write(hiding::text(compilation, repair, options, palette));
            }
            (Answer::Supervisor(Err(why)), _) => {
                return self.write_nothing(
                    supervisor::hopeless(compilation, checks, why, palette),
                    None,
                );
            }
            (Answer::Insertion(Err(defeat), options), _) => {
                return self
                    .write_nothing(insertion::hopeless(view(), options, defeat, palette), None);
            }
            (Answer::Insertion(Ok(device), _), Format::Json) => {
                return self.output.write(insertion::json(view(), &device.machine));
            }
            (Answer::Insertion(Ok(device), _), _) => (
                insertion::text(model, checks, device, palette),
                &device.machine,
            ),
            (Answer::Supervisor(Ok(it)), _) => {
                if matches!(format, Format::Json | Format::Des) {
                    let des = it.as_des(budget).map_err(limits::failure)?;
                    des.notes.iter().for_each(output::note);
                    if format == Format::Json {
                        return self.output.write(supervisor::json(&des.text));
                    }
                    self.output.write(des.text)?;
                }
                (
                    supervisor::text(model, checks, self.nonblocking, it, palette),
                    &it.machine,
                )
            }
        };
        if format == Format::Drawing {
            draw::write_drawing(remedy::dot(view(), machine), &self.output, budget)?;
        }
        self.write_text(text)
    }

    fn write_nothing(
        &self,
        why: String,
        limit: Option<crate::model::Limit>,
    ) -> Result<(), Failure> {
        let key = if self.with == With::Supervisor {
            "model"
        } else {
            "machine"
        };
        match self.format() {
            Format::Json => self.output.write(remedy::json_without(key, limit)),
            Format::Text | Format::Drawing | Format::Des => self.write_text(why),
        }
    }

    fn write_text(&self, text: String) -> Result<(), Failure> {
        match self.format() {
            Format::Text => self.output.write(text),
            Format::Json | Format::Drawing | Format::Des => output::print(text),
        }
    }
}

/// Writes nothing unless the edited text compiles and its checks hold.
fn apply(args: &Args, loaded: &Model, found: &Found, progress: &Progress) -> Result<(), Failure> {
    let (path, before, budget) = (&*args.model.file, &loaded.compilation, args.limits.budget());
    let (shown, old_text) = (words::path(path), &before.sources.root().text);
    let refusal = |error: Error| match error {
        Error::Refused(reason) => Failure(format!("`{shown}` is unchanged: {reason}")),
        other => limits::failure(other),
    };
    let edited = apply_edits(old_text, &found.edits(before, &budget).map_err(refusal)?);
    let source = args.model.extra.add_to(Source::text(&edited).at(path));
    let after = source.compile(&budget).map_err(refusal)?.compilation;
    // A supervisor may leave an event no way to happen, and the next `desc check` would say so.
    if after.has_errors() || after.diagnostics.len() > before.diagnostics.len() {
        input::print_diagnostics(&after);
    }
    let has_what_ifs = !args.model.extra.is_empty();
    let compiles_alone = |text: &str| {
        let compiled = Source::text(text).at(path).compile(&budget);
        compiled.map(|it| !it.compilation.has_errors())
    };
    if has_what_ifs
        && !compiles_alone(&edited).map_err(refusal)?
        && compiles_alone(old_text).map_err(refusal)?
    {
        return Err(refusal(Error::Refused(
            "the edit would not compile without this `-e` or `-D`; put those into the file first"
                .into(),
        )));
    }
    let recheck = || found.recheck(before, &after, || args.limits.budget());
    let notes = progress
        .during(|| "checking the edited model".into(), recheck)
        .map_err(refusal)?;
    if !input::read(path, &args.limits.budget()).is_ok_and(|now| now.text == *old_text) {
        return Err(refusal(Error::Refused(
            "it was edited during the search".into(),
        )));
    }
    files::replace(path, &edited, loaded.encoding.clone())?;
    output::note(format_args!("edited `{shown}`, and checked it again"));
    if has_what_ifs {
        output::note("that was with this `-e` or `-D`, and without them the file may still leak");
    }
    notes.iter().for_each(output::note);
    Ok(())
}
