//! What a model keeps of the file that it was read from.

use std::any::Any;

use crate::formats::{Document, Envelope, Header};
use crate::store::{Store, UntypedModel};

impl UntypedModel {
    pub(super) fn from_document(Document { mut store, envelope }: Document) -> Self {
        store.attachment = Box::new(envelope);
        UntypedModel(store)
    }

    pub(crate) fn envelope(&self) -> &Envelope {
        self.0.attachment.downcast_ref().expect("every model is made from a document")
    }

    pub(super) fn set_header(&mut self, header: &Header) {
        self.change_envelope(|store, envelope| header.store_in(store, envelope));
    }

    fn change_envelope<T>(&mut self, change: impl FnOnce(&mut Store, &mut Envelope) -> T) -> T {
        let mut attachment: Box<dyn Any + Send + Sync> = std::mem::replace(&mut self.0.attachment, Box::new(()));
        let result = change(&mut self.0, attachment.downcast_mut().expect("every model is made from a document"));
        self.0.attachment = attachment;
        result
    }
}

/// What a file has beside its model.
impl UntypedModel {
    /// The names of the other files in its archive. Only a [`save`](Self::save) as an archive keeps them.
    pub fn attachments(&self) -> Vec<String> {
        self.envelope().attachment_names()
    }

    /// Notes that this model is made from `source`, wholly or in part.
    ///
    /// It gains the attachments of `source`. If the file of that was cut short, this model is saved without an end too,
    /// so that it does not look whole. Returns the attachments that are left out, because another has their name.
    pub fn inherit_from(&mut self, source: &UntypedModel) -> Vec<String> {
        self.change_envelope(|_, envelope| envelope.inherit(source.envelope()))
    }
}

/// The ids of a model are good for its clone too.
impl Clone for UntypedModel {
    fn clone(&self) -> Self {
        Self::from_document(Document { store: self.0.fork(), envelope: self.envelope().clone() })
    }
}
