//! GlobalIds: UUIDs in IFC's own base 64.

use std::fmt;
use std::str::FromStr;

use express_runtime::{Field, IntoField};
use uuid::Uuid;

use crate::vocabulary::{IfcRoot, position};
use crate::{Instance, UntypedModel};

const DIGITS: &[u8; 64] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";
pub(crate) const LENGTH: usize = 22;

/// The identity of an IFC object. `Display` and `FromStr` use the 22 characters that files have, and `into` gives
/// any release's `IfcGloballyUniqueId`.
///
/// ```
/// use ifc_schema::GlobalId;
///
/// let id: GlobalId = "2sT9a1bXn5Ew8KqzV0mPcD".parse()?;
/// assert_eq!(GlobalId::from_uuid(&id.to_uuid())?, id);
/// # Ok::<(), ifc_schema::ParseGlobalIdError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GlobalId(u128);

/// Text that is not a GlobalId, or not a UUID.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseGlobalIdError(String);

impl GlobalId {
    /// A random GlobalId: a UUID of version 4.
    #[allow(clippy::new_without_default)] // A default that differs each time would surprise.
    pub fn new() -> Self {
        GlobalId(Uuid::new_v4().as_u128())
    }

    /// Reads a UUID's text, with or without hyphens and braces.
    ///
    /// # Errors
    /// The text is no UUID.
    pub fn from_uuid(text: &str) -> Result<Self, ParseGlobalIdError> {
        Uuid::try_parse(text)
            .map(|uuid| GlobalId(uuid.as_u128()))
            .map_err(|_| ParseGlobalIdError(format!("{text:?} is not a UUID")))
    }

    /// The UUID, in lower case with hyphens.
    pub fn to_uuid(self) -> String {
        Uuid::from_u128(self.0).to_string()
    }

    /// The instance with this GlobalId, opaque or not. If the model has it twice, the first.
    pub fn find(self, model: &UntypedModel) -> Option<Instance<'_>> {
        model
            .instances_with_text(position::GLOBAL_ID, &self.to_string())
            .into_iter()
            .find(|instance| instance.is_opaque() || instance.is_a(IfcRoot))
    }
}

/// The bits of the UUID, as the `uuid` crate's `as_u128` gives them.
impl From<u128> for GlobalId {
    fn from(bits: u128) -> Self {
        GlobalId(bits)
    }
}

impl From<GlobalId> for u128 {
    fn from(id: GlobalId) -> Self {
        id.0
    }
}

/// The constructor `of` of any release takes it as it is.
#[diagnostic::do_not_recommend]
impl<T: Field + From<GlobalId>> IntoField<T> for GlobalId {
    fn into_field(self) -> T {
        self.into()
    }
}

impl FromStr for GlobalId {
    type Err = ParseGlobalIdError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let append = |bits: u128, byte| {
            bits.checked_mul(64)?.checked_add(DIGITS.iter().position(|&digit| digit == byte)? as u128)
        };
        let bits = text.bytes().try_fold(0, append).filter(|_| text.len() == LENGTH);
        bits.map(GlobalId).ok_or_else(|| {
            ParseGlobalIdError(format!(
                "{text:?} is not a GlobalId: that is 22 of 0-9, A-Z, a-z, _ and $, starting with 0 to 3"
            ))
        })
    }
}

impl fmt::Display for GlobalId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digit = |place: usize| char::from(DIGITS[(self.0 >> (6 * place)) as usize % 64]);
        let text: String = (0..LENGTH).rev().map(digit).collect();
        formatter.pad(&text)
    }
}

impl fmt::Debug for GlobalId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "GlobalId({self})")
    }
}

impl fmt::Display for ParseGlobalIdError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for ParseGlobalIdError {}
