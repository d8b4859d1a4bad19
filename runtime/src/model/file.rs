//! What a model keeps of the file that it was read from.

use std::any::Any;

use crate::formats::{Document, Envelope, Header};
use crate::store::UntypedModel;

impl UntypedModel {
    pub(super) fn from_document(Document { mut store, envelope }: Document) -> Self {
        store.attachment = Box::new(envelope);
        UntypedModel(store)
    }

    pub(crate) fn envelope(&self) -> &Envelope {
        self.0.attachment.downcast_ref().expect("every model is made from a document")
    }

    pub(super) fn set_header(&mut self, header: &Header) {
        let mut attachment: Box<dyn Any + Send + Sync> = std::mem::replace(&mut self.0.attachment, Box::new(()));
        if let Some(envelope) = attachment.downcast_mut() {
            header.store_in(&mut self.0, envelope);
        }
        self.0.attachment = attachment;
    }
}

/// The ids of a model are good for its clone too.
impl Clone for UntypedModel {
    fn clone(&self) -> Self {
        Self::from_document(Document { store: self.0.fork(), envelope: self.envelope().clone() })
    }
}
