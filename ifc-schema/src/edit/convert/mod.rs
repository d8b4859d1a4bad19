//! A model in a later release.
//!
//! Each instance is given its later entity (`mapping`, `survivors`), and its values are carried over by the names of
//! their attributes (`conversion`, `fitting`). What cannot be carried so is noted as a gap. The modules of `amend` then
//! write what the later release says in another way, and take back the gaps that they close.

mod amend;
mod conversion;
mod dates;
mod fitting;
mod gaps;
mod mapping;
mod survivors;

use express_runtime::{ErrorKind, Schema};
pub use gaps::{Gap, GapKind};

use self::conversion::Conversion;
use super::check::{Input, new_errors};
use super::{not_built_in, require_release};
use crate::vocabulary::spelling;
use crate::{AnyModel, Error, UntypedModel};

/// The model in a later release, and all that could not be carried over as it was.
///
/// `release` is a feature, such as `ifc4x3`, or the name that files have for its schema, such as `IFC4X3_ADD2`.
/// Instances keep their numbers. A required value that the model lacks stays unset, or is NOTDEFINED where an
/// enumeration has that item. Errors that the model did not have are gaps too.
///
/// ```no_run
/// let (later, gaps) = ifc_schema::edit::convert(&*ifc_schema::open("old.ifc")?, "ifc4x3")?;
/// for gap in &gaps {
///     println!("{gap}");
/// }
/// later.save("new.ifc")?;
/// # Ok::<(), ifc_schema::Error>(())
/// ```
///
/// # Errors
/// Either release is not built in, the one asked for is earlier than the model's, or the model has text whose encoding
/// was guessed.
pub fn convert(model: &UntypedModel, release: &str) -> Result<(AnyModel, Vec<Gap>), Error> {
    let (converted, gaps) = convert_to(model, later_schema(model, release)?)?;
    Ok((AnyModel::wrap(converted), gaps))
}

/// Like [`convert`], for any schema. It lets the tests run without an official one.
#[doc(hidden)]
pub fn convert_to(model: &UntypedModel, schema: &'static Schema) -> Result<(UntypedModel, Vec<Gap>), Error> {
    if model.has_guessed_text() {
        let message =
            "the model has text in an encoding that was guessed; name it with the option `encoding` (`--encoding`)";
        return Err(Error::new(ErrorKind::InvalidValue, message.to_owned()));
    }
    let mut conversion = Conversion::carry_over(model, schema)?;
    amend::all(&mut conversion)?;
    conversion.note_required()?;
    let Conversion { later, mut gaps, .. } = conversion;
    gaps.note_errors(&new_errors(&later, &[Input::with_same_numbers(model)]));
    Ok((later, gaps.into_list()))
}

fn later_schema(model: &UntypedModel, release: &str) -> Result<&'static Schema, Error> {
    let refuse = |message| Err(Error::new(ErrorKind::WrongSchema, message));
    let is_meant = |name: &str| name.eq_ignore_ascii_case(release);
    let Some(&(feature, name)) = AnyModel::RELEASES.iter().find(|(feature, name)| is_meant(feature) || is_meant(name))
    else {
        let known: Vec<_> = AnyModel::RELEASES.iter().map(|(feature, name)| format!("{feature} ({name})")).collect();
        return refuse(format!("there is no release `{release}`; the releases are {}", known.join(", ")));
    };
    require_release(model)?;
    if spelling::is_earlier_release(name, model.schema().name()) {
        return refuse(format!(
            "a model of {} cannot be converted down to {name}; conversion goes only to later releases",
            model.schema().name()
        ));
    }
    AnyModel::SCHEMAS
        .iter()
        .copied()
        .find(|it| !it.is_partial() && it.name().eq_ignore_ascii_case(name))
        .ok_or_else(|| not_built_in(feature))
}
