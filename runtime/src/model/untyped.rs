//! Everything that a model can do without generated types.

use std::fmt;
use std::io::{self, Read, Write};
use std::path::Path;

use crate::base::{Error, InstanceId};
use crate::formats::{self, Format, Header, Manner, ReadOptions};
use crate::schema::Schema;
use crate::store::{Instance, Instances, OwnedValue, UntypedModel};
use crate::validate::{self, Finding, Report, ValidateOptions};

/// Opening.
impl UntypedModel {
    /// A model without instances, whose header names `schema` and the current time.
    pub fn new(schema: &'static Schema) -> Self {
        Self::from_document(formats::empty(schema))
    }

    /// Opens a file with whichever of `schemas` its FILE_SCHEMA names. A complete schema goes before a partial one.
    ///
    /// Damage does not make this fail: it costs the damaged value or record, and [`damage`](Self::damage) lists it.
    ///
    /// # Errors
    /// The file cannot be read, is in no format that is built in, is for another schema, or exceeds a limit or the
    /// memory. XML needs the feature `xml`, and an archive the feature `zip`.
    pub fn open(path: impl AsRef<Path>, schemas: &[&'static Schema], options: &ReadOptions) -> Result<Self, Error> {
        formats::open(path.as_ref(), schemas, options).map(Self::from_document)
    }

    /// Like [`open`](Self::open), for a file's contents.
    ///
    /// # Errors
    /// As for `open`.
    pub fn from_bytes(bytes: Vec<u8>, schemas: &[&'static Schema], options: &ReadOptions) -> Result<Self, Error> {
        formats::from_bytes(bytes, schemas, options).map(Self::from_document)
    }

    /// Like [`open`](Self::open), for everything that `reader` gives.
    ///
    /// # Errors
    /// As for `open`.
    pub fn from_reader(
        mut reader: impl Read,
        schemas: &[&'static Schema],
        options: &ReadOptions,
    ) -> Result<Self, Error> {
        formats::from_reader(&mut reader, schemas, options).map(Self::from_document)
    }
}

/// Reading.
impl UntypedModel {
    /// The schema with which the model is read.
    pub fn schema(&self) -> &'static Schema {
        self.0.schema
    }

    /// What the header says.
    pub fn header(&self) -> Header {
        Header::of(&self.0, self.envelope())
    }

    /// The number of instances.
    pub fn len(&self) -> usize {
        self.0.instance_count
    }

    /// Whether there is no instance.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The instance `#number`.
    pub fn instance(&self, number: u64) -> Option<Instance<'_>> {
        self.0.instance(number)
    }

    /// The instance that an id stands for.
    ///
    /// # Errors
    /// It does not exist, or the id comes from another model.
    pub fn try_instance(&self, id: impl Into<InstanceId>) -> Result<Instance<'_>, Error> {
        self.0.own_index(id.into()).map(|index| self.0.at(index))
    }

    /// Every instance, in file order.
    pub fn instances(&self) -> impl Iterator<Item = Instance<'_>> + Clone {
        self.0.instances()
    }

    /// The instances of the entity with this name, in any letter case, and of its subtypes.
    /// There are none if the schema has no such entity.
    ///
    /// A [partial](Schema::is_partial) schema does not know the subtypes that it leaves out. For an entity that it
    /// does not declare, this gives the opaque instances of that very name.
    pub fn instances_of(&self, entity: &str) -> Instances<'_> {
        match self.0.schema.entity_named(entity) {
            Some(entity) => self.0.population(entity),
            None => self.0.of_shapes(&|shape| {
                self.0.schema.partial && shape.entities.is_empty() && shape.name.eq_ignore_ascii_case(entity)
            }),
        }
    }

    /// Like [`instances_of`](Self::instances_of), but a misspelt name does not pass for an entity without instances.
    ///
    /// # Errors
    /// The schema has no such entity. The message says which is close. Or the schema is partial, and may not know all
    /// the subtypes.
    pub fn try_instances_of(&self, entity: &str) -> Result<Instances<'_>, Error> {
        let schema = self.0.schema;
        let may_lack_subtypes =
            schema.partial && schema.entity_named(entity).is_none_or(|id| schema.entity(id).is_open);
        if !may_lack_subtypes {
            return schema.require_entity(entity).map(|entity| self.0.population(entity));
        }
        let mut message = format!(
            "these bindings are partial, and find only instances that are named `{entity}` or are of a subtype that \
             they declare; other subtypes need the whole release"
        );
        if let Some(close) = express_support::suggestion::closest(entity, schema.entity_names())
            && !close.eq_ignore_ascii_case(entity)
        {
            message += &format!("; or did you mean `{close}`?");
        }
        Err(Error::new(crate::base::ErrorKind::NotFound, message))
    }

    /// The instances, opaque ones too, whose value at `position` (from 0) is this string, in file order.
    #[doc(hidden)]
    pub fn instances_with_text(&self, position: usize, text: &str) -> Vec<Instance<'_>> {
        self.0.instances_with_text(position, text)
    }
}

/// Checking.
impl UntypedModel {
    /// The errors that cost data: unreadable values and records, references that lead nowhere, unknown entities and
    /// items, wrong numbers of values, and a file that is cut short. No rule is evaluated, so this is quick.
    ///
    /// [`validate`](Self::validate) reports all of these too.
    pub fn damage(&self) -> Vec<Finding> {
        validate::damage(&self.0, self.envelope())
    }

    /// Whether a string has bytes that are not UTF-8, which were read as Windows-1252. A save keeps them as they are.
    /// [`ReadOptions::encoding`] names the right encoding.
    pub fn has_guessed_text(&self) -> bool {
        self.envelope().has_guesses || self.0.has_spellings()
    }

    /// Checks the text, the header, every value, every inverse attribute, and every rule of the schema.
    pub fn validate(&self) -> Report {
        self.validate_with(&ValidateOptions::new())
    }

    /// Like [`validate`](Self::validate), with waivers or other limits.
    pub fn validate_with(&self, options: &ValidateOptions) -> Report {
        validate::validate(&self.0, self.envelope(), options)
    }
}

/// Editing. An edit that fails changes nothing.
impl UntypedModel {
    /// Adds an instance of the entity with this name, with the values of some explicit attributes. The others are
    /// unset. Names may be in any letter case. As with [`set_value`](Self::set_value), types are not checked.
    ///
    /// # Errors
    /// The schema lacks the entity or an attribute, the entity is abstract, or a value cannot be written.
    pub fn insert_by_name<'a>(
        &mut self,
        entity: &str,
        values: impl IntoIterator<Item = (&'a str, OwnedValue)>,
    ) -> Result<InstanceId, Error> {
        self.0.insert_by_name(entity, values.into_iter().collect()).map(|number| self.0.lineage.id(number))
    }

    /// Sets one explicit attribute, named in any letter case. The record's other values stay as they are, damaged
    /// or not. The value's type is not checked; [`validate`](Self::validate) does that.
    ///
    /// # Errors
    /// The instance or attribute does not exist, or `value` cannot be written: a reference to no instance, a real
    /// that is not finite, or an item or type that the schema lacks.
    pub fn set_value(
        &mut self,
        instance: impl Into<InstanceId>,
        attribute: &str,
        value: OwnedValue,
    ) -> Result<(), Error> {
        let (index, attribute) = self.0.place_of(instance.into(), attribute)?;
        self.0.change(index, vec![(attribute, value)])
    }

    /// Adds an element to an aggregate, at a cost that does not grow with the aggregate. One that is unset is started.
    ///
    /// # Errors
    /// Those of [`set_value`](Self::set_value). Also if the attribute holds no aggregate.
    pub fn append_value(
        &mut self,
        instance: impl Into<InstanceId>,
        attribute: &str,
        element: OwnedValue,
    ) -> Result<(), Error> {
        let (index, attribute) = self.0.place_of(instance.into(), attribute)?;
        self.0.append(index, attribute, element)
    }

    /// Removes an instance.
    ///
    /// # Errors
    /// It does not exist, or others still refer to it. [`Error::referrers`] then lists them.
    pub fn remove(&mut self, instance: impl Into<InstanceId>) -> Result<(), Error> {
        self.0.remove(self.0.own_index(instance.into())?)
    }

    /// Changes the header. Only the entities in which a field changes are written anew, and then in full.
    pub fn update_header(&mut self, change: impl FnOnce(&mut Header)) {
        let mut header = self.header();
        change(&mut header);
        self.set_header(&header);
    }
}

/// Saving.
impl UntypedModel {
    /// Saves the model. What was not edited is written byte for byte as it was read.
    ///
    /// The file is replaced in one step, so a failure or a kill leaves the old one whole. The extension picks the
    /// format: one that ends in `zip` gets an archive, with any attachments of the one that was opened, `.gz` gets
    /// gzip, and one that ends in `xml` gets XML. XML that was edited is written anew as a whole.
    ///
    /// # Errors
    /// The file cannot be written, or the format that its name asks for would lose something of the model.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        formats::save(&self.0, self.envelope(), Manner::AsRead, path.as_ref()).map(drop)
    }

    /// Like [`save`](Self::save), but writes every record again from its values: ASCII, capitals, one to a line.
    /// Text that could not be read is copied, and so is a string whose encoding was guessed.
    /// [`lost_by_normalizing`](Self::lost_by_normalizing) says what is dropped.
    ///
    /// # Errors
    /// As for [`save`](Self::save).
    pub fn save_normalized(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        formats::save(&self.0, self.envelope(), Manner::Normalized, path.as_ref()).map(drop)
    }

    /// What the file holds that [`save_normalized`](Self::save_normalized) drops, such as `comments`.
    pub fn lost_by_normalizing(&self) -> Vec<&'static str> {
        formats::losses(&self.0, self.envelope(), formats::Rewriting::WithUnreadText)
    }

    /// Writes the text that [`save`](Self::save) would, in the format that was read.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_to(&self, mut out: impl Write) -> io::Result<()> {
        formats::write(&self.0, self.envelope(), Manner::AsRead, self.envelope().format(), &mut out).map(drop)
    }

    /// Writes the text that [`save_normalized`](Self::save_normalized) would, in ISO 10303-21.
    ///
    /// # Errors
    /// Those of `out`, or the model was read from XML whose encoding had to be guessed.
    pub fn write_normalized_to(&self, mut out: impl Write) -> io::Result<()> {
        formats::write(&self.0, self.envelope(), Manner::Normalized, Format::Part21, &mut out).map(drop)
    }

    /// Writes the model as XML, and gives a warning for each kind of thing in it that the XML Schema forbids.
    /// Such a model is written whole all the same. With [`io::sink`], this tells what a save as XML would give.
    ///
    /// # Errors
    /// Those of `out`, or the model has what XML cannot hold, such as a control character or a complex instance.
    #[cfg(feature = "xml")]
    pub fn write_xml_to(&self, mut out: impl Write) -> io::Result<Vec<String>> {
        formats::write(&self.0, self.envelope(), Manner::Normalized, Format::Xml, &mut out)
            .map(|written| written.warnings)
    }
}

impl fmt::Debug for UntypedModel {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Model")
            .field("schema", &self.0.schema.name)
            .field("instances", &self.len())
            .finish_non_exhaustive()
    }
}
