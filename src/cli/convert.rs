//! `desc convert`.

use clap::ValueEnum;

use super::input::ModelFile;
use super::limits::{Limits, failure};
use super::output::Output;
use super::progress::Progress;
use super::{Failure, Outcome};
use crate::api::Format;

#[derive(Debug, clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    model: ModelFile,
    /// The format to write [default: that of the extension after -o]
    #[arg(
        long,
        value_name = "FORMAT",
        ignore_case = true,
        required_unless_present = "output"
    )]
    to: Option<To>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum To {
    /// desc's own language
    Des,
    /// UMDES, DESUMA, DESops and VEiP
    Fsm,
    /// libFAUDES
    Gen,
    /// Supremica's plain automata
    Xml,
}

pub(super) fn run(args: Args) -> Outcome {
    let by_extension = || To::from_str(&args.output.extension()?, true).ok();
    let to = match args.to.or_else(by_extension) {
        Some(To::Des) => Format::Des,
        Some(To::Fsm) => Format::Fsm,
        Some(To::Gen) => Format::Gen,
        Some(To::Xml) => Format::Xml,
        None => {
            return Err(Failure(
                "name the format with `--to des`, `fsm`, `gen` or `xml`".into(),
            ));
        }
    };
    let limits = args.limits.start();
    let model = args.model.load_for(&args.output, &limits.budget())?;
    let document = Progress::new().during(|| "converting".into(), || model.convert(to, &limits));
    args.output.write_document(document.map_err(failure)?)
}
