//! Proofs of "opaque": their file, and checking it without a search.

use super::{Error, Limits, Model, Outcome};
use crate::automata::Budget;
use crate::model;
use crate::proof::{self, Fault, Proof, ProofFile};
use crate::report::{notion, write_json};

/// The proofs of those outcomes that are certified, as `desc check --proof` writes them.
///
/// ```
/// use desc_lang::{Limits, Model, Options, proof_file};
///
/// let text = "events a; initial 0; 0 -a-> 1, 2; secret 1; check inso";
/// let (model, limits) = (Model::compile(text)?, Limits::default());
/// let proofs = proof_file(&model.check_with(Options::default().certify(true), &limits)?);
/// assert!(model.verify(&proofs, &limits).is_ok());
///
/// let leaking = Model::compile(&text.replace("1, 2", "1"))?;
/// assert!(leaking.verify(&proofs, &limits).is_err());
/// # Ok::<(), desc_lang::Error>(())
/// ```
pub fn proof_file(outcomes: &[Outcome]) -> String {
    let checked = outcomes.iter().map(Outcome::checked);
    let proofs = checked.filter_map(|it| Some((it.index, it.proof.clone()?)));
    written_proofs(proofs.collect())
}

/// Each proof comes with the index of its check.
pub(crate) fn written_proofs(proofs: Vec<(usize, Proof)>) -> String {
    let mut bytes = Vec::new();
    // Numbers are written to memory, which does not fail.
    let _ = write_json(&mut bytes, &ProofFile::new(proofs));
    String::from_utf8_lossy(&bytes).into_owned() + "\n"
}

/// `name` is what an error calls the file.
pub(crate) fn read_proofs(bytes: &[u8], name: &str, budget: &Budget) -> Result<ProofFile, Error> {
    const BYTES_OF_A_LIST: usize = 64;
    let lists = memchr::memchr2_iter(b'[', b'{', bytes).count();
    // Two bytes of text can be a number of eight.
    budget.reserve((lists.saturating_mul(BYTES_OF_A_LIST)).saturating_add(4 * bytes.len()))?;
    ProofFile::read(bytes, budget)?
        .map_err(|why| Error::Unreadable(format!("cannot read {name}: {why}")))
}

/// Whether the file shows that the model's `index`-th check is opaque.
pub(crate) fn verify(
    (model, index): (&model::Model, usize),
    file: &mut ProofFile,
    budget: &Budget,
) -> Result<(), Fault> {
    match file.proofs.iter_mut().find(|(of, _)| *of == index) {
        Some((_, proof)) => proof::verify(model, &model.checks[index], proof, &mut budget.meter()),
        None => Err(Fault::Step("the file holds no proof of this check".into())),
    }
}

impl Model {
    /// Succeeds only if a [`proof_file`] shows that every check that is expected to be opaque is.
    /// It does not search. [`Error::Unproved`] names the first step that fails.
    pub fn verify(&self, proofs: impl AsRef<[u8]>, limits: &Limits) -> Result<(), Error> {
        let model = &self.compilation.model;
        let mut file = read_proofs(proofs.as_ref(), "the proof", &limits.budget())?;
        let one = |index: usize| match verify((model, index), &mut file, &limits.budget()) {
            Ok(()) => Ok(()),
            Err(Fault::Interrupted(interrupt)) => Err(interrupt.into()),
            Err(Fault::Step(step)) => {
                let check = notion::statement(model, &model.checks[index]);
                Err(Error::Unproved(format!(
                    "`check {check}` is not proved: {step}"
                )))
            }
        };
        model
            .checks_expecting_opaque()
            .into_iter()
            .try_for_each(one)
    }
}
