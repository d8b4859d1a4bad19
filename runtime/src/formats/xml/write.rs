//! A model to a document. Every instance stands at the top, and all else refers to it, so nothing nests deeply.

use std::collections::BTreeMap;
use std::io::Write;

use express_xml::{COMMON_NAMESPACE, Form, HEADER_FIELDS};

use super::plan::{Field, Plan, Role};
use super::render::Renderer;
use crate::base::{AttributeId, Error, ErrorKind, RecordId, counted, is_time_stamp, now, utc_time_stamp};
use crate::formats::Header;
use crate::formats::envelope::Piece;
use crate::schema::ShapeKind;
use crate::store::{Cell, Instance, Kind, Record, Store};

struct Writer<'m> {
    store: &'m Store,
    /// By entity, for those that occur.
    fields: Vec<Option<Vec<Field>>>,
    /// What a nested inverse says: the holder, the attribute that it stands for, and the instance that has that. Sorted.
    nested: Vec<(RecordId, u32, RecordId)>,
    /// For each thing that the XML Schema forbids, how many instances have it and the first of them.
    faults: BTreeMap<String, (usize, u64)>,
    text: Renderer<'m>,
}

fn refusal(reason: String) -> Error {
    Error::new(ErrorKind::InvalidValue, format!("the model cannot be written as XML: {reason}"))
}

/// Gives a warning for each kind of thing that is written although the XML Schema forbids it.
pub(crate) fn write(store: &Store, out: &mut dyn Write) -> Result<Vec<String>, Error> {
    let (plan, header) = (Plan::new(store.schema), Header::of(store));
    refuse_losses(store, &header)?;
    let fields = store.schema.entities.iter().map(|_| None).collect();
    let mut writer =
        Writer { store, fields, nested: Vec::new(), faults: BTreeMap::new(), text: Renderer::new(store, &plan) };
    for shape in store.instances().map(|it| it.record().shape) {
        writer.fields[shape.index()].get_or_insert_with(|| plan.fields(shape.0));
    }
    writer.find_nested();
    let end = writer
        .start(&plan, &header)
        .ok_or_else(|| refusal("the header has a control character, which XML cannot hold".to_owned()))?;
    let (fields, mut flush) = (std::mem::take(&mut writer.fields), |text: &mut String| {
        out.write_all(text.as_bytes()).map(|()| text.clear()).map_err(|error| Error::io("write the file", error))
    });
    let mut nested = &std::mem::take(&mut writer.nested)[..];
    let mut carried: Vec<_> = nested.iter().map(|&(_, attribute, user)| (user, attribute)).collect();
    carried.sort_unstable();
    let mut carried = &carried[..];
    for instance in store.instances() {
        let own = nested.split_off(..nested.iter().take_while(|it| it.0 == instance.index).count()).unwrap_or(&[]);
        let said = carried.split_off(..carried.iter().take_while(|it| it.0 == instance.index).count()).unwrap_or(&[]);
        writer.instance(instance, fields[instance.record().shape.index()].as_deref().unwrap_or(&[]), own, said)?;
        if writer.text.out.len() > 1 << 16 {
            flush(&mut writer.text.out)?;
        }
    }
    flush(&mut (writer.text.out + &end))?;
    let warning = |(fault, (count, first))| {
        format!("the file is whole, but not valid by the XSD: {fault} ({}, first #{first})", counted(count, "instance"))
    };
    Ok(writer.faults.into_iter().map(warning).collect())
}

fn refuse_losses(store: &Store, header: &Header) -> Result<(), Error> {
    let needs =
        || super::settings::remedy(store.schema, header.schemas.first().map_or(store.schema.name, String::as_str));
    if store.schema.partial && store.is_sibling {
        return Err(refusal(format!("that needs {}", needs())));
    } else if store.has_guesses {
        return Err(refusal(
            "the encoding of its text was guessed; name it with the option `encoding` (`--encoding`)".to_owned(),
        ));
    } else if !store.envelope.pieces.iter().any(|(_, piece)| matches!(piece, Piece::End(_))) {
        return Err(refusal("its file is cut short, and the new one would look whole".to_owned()));
    }
    for (record, shape) in store.record_ids().map(|it| store.record(it)).map(|it| (it, store.shape(it.shape))) {
        let reason = match shape.kind {
            _ if record.has(Record::REMOVED) => continue,
            _ if record.has(Record::UNREADABLE) => "could not be read".to_owned(),
            _ if record.has(Record::SHADOWED) => "is defined twice".to_owned(),
            ShapeKind::Unknown if store.schema.partial => format!("is an {}, which needs {}", shape.name, needs()),
            ShapeKind::Unknown => format!("is of {}, which the schema lacks", shape.name),
            ShapeKind::Complex => "is a complex instance, which has no element".to_owned(),
            _ if store.list(record.values).is_some_and(|it| it.len() > shape.slots.len()) => {
                "has more values than attributes".to_owned()
            }
            _ => continue,
        };
        return Err(refusal(format!("#{} {reason}", record.number)));
    }
    Ok(())
}

impl Writer<'_> {
    /// Writes what comes before the instances, and gives what comes after them.
    fn start(&mut self, plan: &Plan, header: &Header) -> Option<String> {
        let (binding, text) = (&plan.binding, &mut self.text);
        let time = Some(header.time_stamp.clone())
            .filter(|it| is_time_stamp(it))
            .or_else(|| binding.is_tagged.then(|| utc_time_stamp(now())));
        let values = [
            Some(header.name.clone()),
            time,
            Some(header.author.join("\n")),
            Some(header.organization.join("\n")),
            Some(header.preprocessor_version.clone()),
            Some(header.originating_system.clone()),
            Some(header.authorization.clone()),
            Some(header.description.join("\n")),
        ];
        // The namespace does not tell editions apart.
        let is_name = |it: &&String| it.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        let named = header.schemas.first().filter(is_name).map_or(String::new(), |it| format!(" express=\"{it}\""));
        let (own, root) = (format!("xmlns=\"{}\"{named}", binding.namespace), &binding.root);
        let instance = "xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\"";
        let (start, prefix, tag) = match binding.is_tagged {
            true => (
                format!("ex:iso_10303_28 version=\"2.0\" xmlns:ex=\"{COMMON_NAMESPACE}\""),
                "ex:",
                "ex:iso_10303_28_header",
            ),
            false => (format!("{root} {own}"), "", "header"),
        };
        text.out += &format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<{start} {instance}>\n<{tag}>");
        for (name, value) in HEADER_FIELDS.into_iter().zip(values).filter_map(|(name, value)| Some((name, value?))) {
            text.out += &format!("<{prefix}{name}>");
            text.escaped(&value);
            text.out += &format!("</{prefix}{name}>");
        }
        text.out += &format!("</{tag}>\n");
        text.out.extend(binding.is_tagged.then(|| format!("<uos id=\"uos\" {own}>\n")));
        let end = if binding.is_tagged { "</uos>\n</ex:iso_10303_28>\n".to_owned() } else { format!("</{root}>\n") };
        text.forbidden.is_none().then_some(end)
    }

    /// An attribute that the binding drops is left to the inverses only if they can say all of it.
    fn find_nested(&mut self) {
        let (store, all) = (self.store, &self.fields);
        let fields = |instance: Instance| all[instance.record().shape.index()].iter().flatten();
        let carries = |holder: RecordId, root: AttributeId, user: Instance| {
            fields(store.at(holder)).any(|it| matches!(it.role, Role::Inverse { entity, attribute, .. } if attribute == root && user.shape().is_a(entity)))
        };
        for user in store.instances() {
            for field in fields(user) {
                let Role::Stored(position, None) = field.role else { continue };
                let Some(cell) = user.cells().get(position) else { continue };
                let is_list = store.schema.aggregate(field.domain).is_some();
                let cells = if is_list { store.list(*cell).unwrap_or(&[]) } else { std::slice::from_ref(cell) };
                let holder = |cell: &Cell| {
                    if let Some(it) = cell.as_reference() {
                        Some(it).filter(|&it| carries(it, field.root, user))
                    } else {
                        None
                    }
                };
                let mut holders: Vec<_> = cells.iter().filter_map(holder).collect();
                holders.sort_unstable();
                holders.dedup();
                if holders.len() == cells.len() {
                    self.nested.extend(holders.into_iter().map(|holder| (holder, field.root.0, user.index)));
                }
            }
        }
        self.nested.sort_unstable();
    }

    fn fault(&mut self, instance: Instance, field: &Field, what: &str) {
        let fault = format!("{} {what}", self.store.schema.attribute_name(field.root));
        self.faults.entry(fault).or_insert((0, instance.number())).0 += 1;
    }

    fn instance(
        &mut self,
        instance: Instance,
        fields: &[Field],
        nested: &[(RecordId, u32, RecordId)],
        carried: &[(RecordId, u32)],
    ) -> Result<(), Error> {
        let (store, name) = (self.store, &*instance.shape().name);
        let cell = |position: usize| {
            instance.cells().get(position).copied().filter(|&it| it != Cell::DERIVED).unwrap_or(Cell::UNSET)
        };
        self.text.push(["<", name, " id=\"i", itoa::Buffer::new().format(instance.number()), "\""]);
        let mut elements = Vec::new();
        for field in fields {
            match field.role {
                Role::Stored(position, Some(Form::Attribute))
                    if cell(position) == Cell::UNSET
                        || self.text.attribute(&field.name, cell(position), field.domain) => {}
                Role::Stored(position, _) if cell(position) == Cell::UNSET && field.is_optional => {}
                Role::Inverse { attribute, .. } if !nested.iter().any(|it| it.1 == attribute.0) => {}
                Role::Derived(position) if cell(position) == Cell::UNSET => {}
                Role::Stored(_, None) if carried.iter().any(|it| it.1 == field.root.0) => {}
                _ => elements.push(field),
            }
        }
        self.text.push([if elements.is_empty() { "/>\n" } else { ">" }]);
        for &field in &elements {
            match field.role {
                Role::Derived(_) => {
                    return Err(refusal(format!(
                        "#{} has a value for {}, which is derived",
                        instance.number(),
                        field.name
                    )));
                }
                Role::Stored(position, form) if cell(position) == Cell::UNSET => {
                    form.into_iter().for_each(|_| self.fault(instance, field, "is required, and has no value"))
                }
                Role::Stored(position, form) => {
                    let written =
                        form.filter(|&it| it != Form::Attribute).unwrap_or(self.text.element_form(field.domain));
                    match (self.text.element(&field.name, written, cell(position), field.domain), form) {
                        (_, None) => {
                            self.fault(instance, field, "has no place, since no inverse can stand for it here")
                        }
                        (false, _) => self.fault(instance, field, "has a value that its XML type cannot hold"),
                        (_, Some(Form::Attribute)) => {
                            self.fault(instance, field, "has a value that an XML attribute cannot hold")
                        }
                        _ => {}
                    }
                }
                Role::Inverse { form, entity, attribute, most } => {
                    let users = nested.iter().filter(|it| it.1 == attribute.0 && store.at(it.2).shape().is_a(entity));
                    let users: Vec<_> = users.map(|it| Cell::new(Kind::Reference(it.2))).collect();
                    self.text.inverse(&field.name, form, &users);
                    if users.len() > most {
                        self.fault(instance, field, "has more members than the XSD allows");
                    }
                }
            }
        }
        if !elements.is_empty() {
            self.text.push(["</", name, ">\n"]);
        }
        let forbidden = |it: char| {
            refusal(format!("#{} has text with U+{:04X}, which XML cannot hold", instance.number(), u32::from(it)))
        };
        self.text.forbidden.map_or(Ok(()), |it| Err(forbidden(it)))
    }
}
