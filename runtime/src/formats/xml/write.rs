//! A model to a document. Every instance stands at the top, and all else refers to it, so nothing nests deeply.

use std::collections::BTreeMap;
use std::io::Write;

use express_xml::{Binding, COMMON_NAMESPACE, Form, HEADER_FIELDS};

use super::layout::{Field, Layout, Role};
use super::render::Renderer;
use super::settings::remedy;
use crate::base::{AttributeId, Error, ErrorKind, RecordId, counted, is_time_stamp, now, utc_time_stamp};
use crate::formats::choice::without_identifier;
use crate::formats::{Envelope, Header};
use crate::schema::ShapeKind;
use crate::store::{Cell, Instance, Kind, Store, StoredRecord};

/// A reference that is written inside the instance that it leads to, as a member of an inverse.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Nested {
    target: RecordId,
    attribute: AttributeId,
    referrer: RecordId,
}

/// The attributes of each entity that the model has instances of.
struct Fields(Vec<Option<Vec<Field>>>);

impl Fields {
    fn new(store: &Store, layout: &Layout) -> Self {
        let mut by_entity: Vec<_> = store.schema.entities.iter().map(|_| None).collect();
        for shape in store.instances().map(|instance| instance.record().shape) {
            by_entity[shape.index()].get_or_insert_with(|| layout.fields(shape.0));
        }
        Fields(by_entity)
    }

    fn of(&self, instance: Instance) -> &[Field] {
        self.0[instance.record().shape.index()].as_deref().unwrap_or(&[])
    }
}

/// How many instances have something that the XML Schema forbids, and the number of the first.
struct Offenders {
    count: usize,
    first: u64,
}

struct Writer<'m> {
    store: &'m Store,
    faults: BTreeMap<String, Offenders>,
    text: Renderer<'m>,
}

fn refusal(reason: &str) -> Error {
    Error::new(ErrorKind::InvalidValue, format!("the model cannot be written as XML: {reason}"))
}

/// Gives a warning for each kind of thing that is written although the XML Schema forbids it.
pub(crate) fn write(store: &Store, envelope: &Envelope, out: &mut dyn Write) -> Result<Vec<String>, Error> {
    let header = Header::of(store, envelope);
    refuse_losses(store, envelope, &header)?;
    let layout = Layout::new(store.schema);
    let fields = Fields::new(store, &layout);
    let mut by_target = nested_references(store, &fields);
    let by_referrer = by_target.clone();
    by_target.sort_unstable();
    let (mut by_target, mut by_referrer) = (&by_target[..], &by_referrer[..]);

    let mut writer = Writer { store, faults: BTreeMap::new(), text: Renderer::new(store, &layout) };
    writer.start(&layout.binding, &header)?;
    for instance in store.instances() {
        let incoming = take_leading(&mut by_target, |nested| nested.target == instance.index);
        let outgoing = take_leading(&mut by_referrer, |nested| nested.referrer == instance.index);
        writer.instance(instance, fields.of(instance), incoming, outgoing)?;
        if writer.text.out.len() > 1 << 16 {
            writer.flush(out)?;
        }
    }
    if layout.binding.is_tagged {
        writer.text.push(["</uos>\n</ex:iso_10303_28>\n"]);
    } else {
        writer.text.push(["</", &layout.binding.root, ">\n"]);
    }
    writer.flush(out)?;
    let warning = |(fault, Offenders { count, first })| {
        format!("the file is whole, but not valid by the XSD: {fault} ({}, first #{first})", counted(count, "instance"))
    };
    Ok(writer.faults.into_iter().map(warning).collect())
}

fn take_leading<'a>(rest: &mut &'a [Nested], belongs: impl Fn(&Nested) -> bool) -> &'a [Nested] {
    let count = rest.iter().take_while(|nested| belongs(nested)).count();
    rest.split_off(..count).unwrap_or(&[])
}

fn refuse_losses(store: &Store, envelope: &Envelope, header: &Header) -> Result<(), Error> {
    let needed = || remedy(store.schema, header.schemas.first().map_or(store.schema.name, String::as_str));
    if store.schema.partial && store.edition.is_sibling {
        return Err(refusal(&format!("that needs {}", needed())));
    }
    if envelope.has_guesses || store.has_spellings() {
        return Err(refusal("the encoding of its text was guessed; name it with the option `encoding` (`--encoding`)"));
    }
    if !envelope.is_whole() {
        return Err(refusal("its file is cut short, and the new one would look whole"));
    }
    for record in store.record_ids().map(|index| store.record(index)) {
        let shape = store.shape(record.shape);
        let has_surplus = || store.list(record.values).is_some_and(|values| values.len() > shape.slots.len());
        let reason = match shape.kind {
            _ if record.has(StoredRecord::REMOVED) => continue,
            _ if record.is_unreadable() => "could not be read".to_owned(),
            _ if record.has(StoredRecord::SHADOWED) => "is defined twice".to_owned(),
            ShapeKind::Unknown if store.schema.partial => format!("is an {}, which needs {}", shape.name, needed()),
            ShapeKind::Unknown => format!("is of {}, which the schema lacks", shape.name),
            ShapeKind::Translated => format!("is of {} as another schema declares it", shape.name),
            ShapeKind::Complex => "is a complex instance, which has no element".to_owned(),
            ShapeKind::Simple(_) if has_surplus() => "has more values than attributes".to_owned(),
            ShapeKind::Simple(_) => continue,
        };
        return Err(refusal(&format!("#{} {reason}", record.number)));
    }
    Ok(())
}

/// The references that inverses stand for, in the order of their referrers.
///
/// An attribute that the binding drops is left to the inverses only if they can say all of it.
fn nested_references(store: &Store, fields: &Fields) -> Vec<Nested> {
    let has_inverse_for = |nested: &Nested| {
        fields.of(store.at(nested.target)).iter().any(|field| match field.role {
            Role::Inverse { entity, attribute, .. } => {
                attribute == nested.attribute && store.at(nested.referrer).shape().is_a(entity)
            }
            _ => false,
        })
    };
    let mut all = Vec::new();
    for referrer in store.instances() {
        for field in fields.of(referrer) {
            let Role::Stored { position, form: None } = field.role else { continue };
            let Some(cell) = referrer.cells().get(position) else { continue };
            let is_list = store.schema.aggregate(field.domain).is_some();
            let members = if is_list { store.list(*cell).unwrap_or(&[]) } else { std::slice::from_ref(cell) };
            let targets = members.iter().filter_map(|member| member.as_reference());
            let nested = targets.map(|target| Nested { target, attribute: field.root, referrer: referrer.index });
            let mut nested: Vec<_> = nested.filter(has_inverse_for).collect();
            nested.sort_unstable();
            nested.dedup();
            if nested.len() == members.len() {
                all.extend(nested);
            }
        }
    }
    all
}

/// The value at a position of a record. XML has no way to say `*`, which so counts as unset.
fn value_at(instance: Instance, position: usize) -> Cell {
    instance.cells().get(position).copied().filter(|&cell| cell != Cell::DERIVED).unwrap_or(Cell::UNSET)
}

impl Writer<'_> {
    fn flush(&mut self, out: &mut dyn Write) -> Result<(), Error> {
        out.write_all(self.text.out.as_bytes()).map_err(|error| Error::io("write the file", error))?;
        self.text.out.clear();
        Ok(())
    }

    /// Writes what comes before the instances.
    fn start(&mut self, binding: &Binding, header: &Header) -> Result<(), Error> {
        const XSI: &str = "xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\"";
        let mut own_attributes = format!("xmlns=\"{}\"", quick_xml::escape::escape(&*binding.namespace));
        // The namespace does not tell editions apart.
        let is_name = |name: &&str| name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if let Some(schema) = header.schemas.first().map(|name| without_identifier(name)).filter(is_name) {
            own_attributes += &format!(" express=\"{schema}\"");
        }
        let time_stamp = Some(header.time_stamp.clone()).filter(|stamp| is_time_stamp(stamp));
        self.text.push(["<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"]);
        if binding.is_tagged {
            self.text.push(["<ex:iso_10303_28 version=\"2.0\" xmlns:ex=\"", COMMON_NAMESPACE, "\" ", XSI, ">\n"]);
            // The standard's header requires a time.
            let time_stamp = time_stamp.or_else(|| Some(utc_time_stamp(now())));
            self.header("ex:", "iso_10303_28_header", header, time_stamp);
            self.text.push(["<uos id=\"uos\" ", &own_attributes, ">\n"]);
        } else {
            self.text.push(["<", &binding.root, " ", &own_attributes, " ", XSI, ">\n"]);
            self.header("", "header", header, time_stamp);
        }
        match self.text.forbidden {
            Some(_) => Err(refusal("the header has a control character, which XML cannot hold")),
            None => Ok(()),
        }
    }

    fn header(&mut self, prefix: &str, element: &str, header: &Header, time_stamp: Option<String>) {
        let values = [
            Some(header.name.clone()),
            time_stamp,
            Some(header.author.join("\n")),
            Some(header.organization.join("\n")),
            Some(header.preprocessor_version.clone()),
            Some(header.originating_system.clone()),
            Some(header.authorization.clone()),
            Some(header.description.join("\n")),
        ];
        self.text.push(["<", prefix, element, ">"]);
        for (name, value) in HEADER_FIELDS.into_iter().zip(values) {
            if let Some(value) = value {
                self.text.push(["<", prefix, name, ">"]);
                self.text.escaped(&value);
                self.text.push(["</", prefix, name, ">"]);
            }
        }
        self.text.push(["</", prefix, element, ">\n"]);
    }

    fn fault(&mut self, instance: Instance, field: &Field, what: &str) {
        let fault = format!("{} {what}", self.store.schema.attribute_name(field.root));
        self.faults.entry(fault).or_insert(Offenders { count: 0, first: instance.number() }).count += 1;
    }

    /// `incoming` are the nested references that lead to the instance, and `outgoing` are its own.
    fn instance(
        &mut self,
        instance: Instance,
        fields: &[Field],
        incoming: &[Nested],
        outgoing: &[Nested],
    ) -> Result<(), Error> {
        let name = &*instance.shape().name;
        self.text.push(["<", name, " id=\"i", itoa::Buffer::new().format(instance.number()), "\""]);
        let mut elements = Vec::new();
        for field in fields {
            let needs_element = match field.role {
                Role::Stored { position, form: Some(Form::Attribute) } => {
                    let value = value_at(instance, position);
                    value != Cell::UNSET && !self.text.attribute(&field.name, value, field.domain)
                }
                Role::Stored { position, .. } if field.is_optional && value_at(instance, position) == Cell::UNSET => {
                    false
                }
                Role::Stored { form: None, .. } => outgoing.iter().all(|nested| nested.attribute != field.root),
                Role::Stored { .. } => true,
                Role::Derived { position } => value_at(instance, position) != Cell::UNSET,
                Role::Inverse { attribute, .. } => incoming.iter().any(|nested| nested.attribute == attribute),
            };
            if needs_element {
                elements.push(field);
            }
        }
        if elements.is_empty() {
            self.text.push(["/>\n"]);
        } else {
            self.text.push([">"]);
            for field in elements {
                self.element(instance, field, incoming)?;
            }
            self.text.push(["</", name, ">\n"]);
        }
        if let Some(character) = self.text.forbidden {
            let code = u32::from(character);
            return Err(refusal(&format!("#{} has text with U+{code:04X}, which XML cannot hold", instance.number())));
        }
        Ok(())
    }

    fn element(&mut self, instance: Instance, field: &Field, incoming: &[Nested]) -> Result<(), Error> {
        match field.role {
            Role::Derived { .. } => {
                return Err(refusal(&format!(
                    "#{} has a value for {}, which is derived",
                    instance.number(),
                    field.name
                )));
            }
            Role::Stored { position, form } => {
                if let Some(fault) = self.stored_element(field, form, value_at(instance, position)) {
                    self.fault(instance, field, fault);
                }
            }
            Role::Inverse { form, entity, attribute, most } => {
                let belongs = |nested: &&Nested| {
                    nested.attribute == attribute && self.store.at(nested.referrer).shape().is_a(entity)
                };
                let members: Vec<_> =
                    incoming.iter().filter(belongs).map(|it| Cell::new(Kind::Reference(it.referrer))).collect();
                self.text.inverse(&field.name, form, &members);
                if members.len() > most {
                    self.fault(instance, field, "has more members than the XSD allows");
                }
            }
        }
        Ok(())
    }

    /// Writes the element of an explicit attribute, and says what the XML Schema forbids in it.
    fn stored_element(&mut self, field: &Field, form: Option<Form>, value: Cell) -> Option<&'static str> {
        if value == Cell::UNSET {
            return form.map(|_| "is required, and has no value");
        }
        let element_form = form.filter(|&form| form != Form::Attribute).unwrap_or(self.text.element_form(field.domain));
        let fits = self.text.element(&field.name, element_form, value, field.domain);
        match form {
            None => Some("has no place, since no inverse can stand for it here"),
            Some(_) if !fits => Some("has a value that its XML type cannot hold"),
            Some(Form::Attribute) => Some("has a value that an XML attribute cannot hold"),
            Some(_) => None,
        }
    }
}
