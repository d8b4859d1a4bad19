//! The public face of a store. Its methods are in `model`, above the layers that they call.

use super::Store;

/// A model whose instances are read by entity and attribute name.
///
/// Every [`Model`](crate::Model) derefs to this, so code written against it serves all schemas.
#[repr(transparent)]
pub struct UntypedModel(pub(crate) Store);

impl UntypedModel {
    /// The model that `store` is the contents of.
    #[allow(unsafe_code)]
    #[inline]
    pub(crate) fn around(store: &Store) -> &Self {
        // SAFETY: This type is a transparent wrapper of `Store`, and no memory safety rests on anything that it adds.
        unsafe { &*std::ptr::from_ref(store).cast() }
    }
}
