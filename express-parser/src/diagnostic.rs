//! Diagnostics as data, and their rendering.

use std::fmt;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use express_support::suggestion::closest;

use crate::source::{File, Sources, Span};

const LENIENT: &str =
    "`--lenient` (`Config::lenient`) compiles the rest, and reports what needs faulty code as undecided";

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The text has no meaning, and nothing is generated.
    Error,
    /// The text compiles, but is unlikely to mean what its author intended.
    Warning,
}

impl fmt::Display for Severity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(if *self == Severity::Error { "error" } else { "warning" })
    }
}

macro_rules! codes {
    ($($name:ident = $text:literal,)*) => {
        /// The kinds of diagnostic. A number is never given a second meaning.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(missing_docs)]
        pub enum Code { $($name,)* }

        impl Code {
            /// Whether `text` is the code of a warning, in any letter case.
            pub fn is_warning(text: &str) -> bool {
                Code::ALL.iter().any(|code| code.starts_with('W') && code.eq_ignore_ascii_case(text))
            }

            /// The code as it is printed, such as `E0104`.
            pub fn text(self) -> &'static str {
                Code::ALL[self as usize]
            }

            /// The text of every code.
            pub const ALL: &[&str] = &[$($text,)*];
        }
    };
}

codes! {
    BadCharacter = "E0101",
    Unterminated = "E0102",
    BadLiteral = "E0103",
    Syntax = "E0104",
    ReservedWord = "E0105",
    Limit = "E0106",
    Undefined = "E0201",
    Duplicate = "E0202",
    WrongKind = "E0203",
    Ambiguous = "E0204",
    Cycle = "E0205",
    NoSuchAttribute = "E0206",
    NotASupertype = "E0207",
    NotExtensible = "E0208",
    BadInterface = "E0209",
    Mismatch = "E0301",
    Arguments = "E0302",
    Misplaced = "E0303",
    NotAssignable = "E0304",
    BadRedeclaration = "E0305",
    BadInverse = "E0306",
    BadBounds = "E0307",
    ConceptSyntax = "E0401",
    NoXmlBinding = "E0501",
    NoLongForm = "E0502",
    UnknownTypeName = "W0101",
    UnknownRole = "W0102",
    Doubtful = "W0201",
    DoubtfulAttribute = "W0202",
    Repeated = "W0203",
    Forbidden = "W0204",
    ComparedWithIndeterminate = "W0205",
    IndexOutside = "W0206",
    DivisionByZero = "W0207",
    InitializerSize = "W0208",
    NeverSet = "W0209",
    FaultInDeadCode = "W0301",
    ExcusedFault = "W0302",
    UnrelatedSchema = "W0303",
    ConceptMismatch = "W0401",
}

#[derive(Clone)]
struct Label {
    file: Arc<File>,
    start: usize,
    end: usize,
    text: String,
}

/// An error or warning at a place in a source file. `Display` gives the report with the source line.
#[derive(Clone)]
pub struct Diagnostic {
    code: Code,
    message: String,
    primary: Label,
    related: Vec<Label>,
    help: Option<String>,
    /// It is an error that a lenient check would let pass.
    is_excusable: bool,
}

impl Diagnostic {
    /// The stable code, such as `E0201`.
    pub fn code(&self) -> &'static str {
        self.code.text()
    }

    /// Whether it stops compilation.
    pub fn severity(&self) -> Severity {
        if self.code().starts_with('E') { Severity::Error } else { Severity::Warning }
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// A likely remedy.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// The name under which the source was added.
    pub fn file(&self) -> &str {
        &self.primary.file.name
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.primary.file.line_of(self.primary.start) + 1
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> usize {
        let file = &self.primary.file;
        file.text[file.line_starts()[self.line() - 1]..self.primary.start].chars().count() + 1
    }

    /// The report as `Display` gives it, with ANSI colours.
    pub fn to_colored_string(&self) -> String {
        self.render(&Renderer::styled())
    }

    /// Where it starts, as a span of its sources counts.
    #[doc(hidden)]
    pub fn offset(&self) -> usize {
        self.primary.file.base + self.primary.start
    }

    /// An error as a warning with this code.
    pub(crate) fn excused(&self, code: Code, reason: &str) -> Diagnostic {
        Diagnostic { code, help: Some(reason.to_owned()), ..self.clone() }
    }

    fn render(&self, renderer: &Renderer) -> String {
        let level = if self.severity() == Severity::Error { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(&self.message).id(self.code()));
        let line = |label: &Label| label.file.line_of(label.start);
        let (near, far): (Vec<_>, Vec<_>) = self.related.iter().partition(|label| {
            Arc::ptr_eq(&label.file, &self.primary.file) && line(label).abs_diff(line(&self.primary)) < 200
        });
        group = group.element(snippet(&self.primary, AnnotationKind::Primary, &near));
        for label in far {
            group = group.element(snippet(label, AnnotationKind::Context, &[]));
        }
        if let Some(help) = &self.help {
            group = group.element(Level::HELP.message(help));
        }
        renderer.render(&[group])
    }
}

/// Hands the renderer only the lines that it shows, since its cost grows with the text.
fn snippet<'a>(
    first: &'a Label,
    kind: AnnotationKind,
    others: &[&'a Label],
) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
    let file = &first.file;
    let line = file.line_of(others.iter().fold(first.start, |start, label| start.min(label.start)));
    let start = file.line_starts()[line];
    let end = others.iter().fold(first.end, |end, label| end.max(label.end));
    let end = file.text[end..].find('\n').map_or(file.text.len(), |at| end + at);
    let annotate = |label: &'a Label, kind: AnnotationKind| {
        kind.span(label.start - start..label.end - start).label((!label.text.is_empty()).then_some(&label.text))
    };
    Snippet::source(&file.text[start..end])
        .line_start(line + 1)
        .path(&file.name)
        .annotation(annotate(first, kind))
        .annotations(others.iter().map(|label| annotate(label, AnnotationKind::Context)))
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.render(&Renderer::plain()))
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl std::error::Error for Diagnostic {}

/// Gathers the diagnostics of a run.
pub struct Reporter<'a> {
    sources: &'a Sources,
    diagnostics: Vec<Diagnostic>,
    errors: usize,
}

impl<'a> Reporter<'a> {
    /// A reporter for spans in `sources`.
    pub fn new(sources: &'a Sources) -> Self {
        Reporter { sources, diagnostics: Vec::new(), errors: 0 }
    }

    /// Records a diagnostic. The methods below add to the one recorded last.
    pub fn report(&mut self, code: Code, span: Span, message: impl Into<String>) -> &mut Self {
        let primary = self.locate(span, String::new());
        let diagnostic =
            Diagnostic { code, message: message.into(), primary, related: Vec::new(), help: None, is_excusable: false };
        self.errors += usize::from(diagnostic.severity() == Severity::Error);
        self.diagnostics.push(diagnostic);
        self
    }

    /// Labels the primary span.
    pub fn label(&mut self, text: impl Into<String>) -> &mut Self {
        self.amend(|last| last.primary.text = text.into())
    }

    /// Points at a second place.
    pub fn related(&mut self, span: Span, text: impl Into<String>) -> &mut Self {
        let label = self.locate(span, text.into());
        self.amend(|last| last.related.push(label))
    }

    /// Adds a remedy.
    pub fn help(&mut self, text: impl Into<String>) -> &mut Self {
        self.amend(|last| last.help = Some(text.into()))
    }

    /// Adds "did you mean", if one of `candidates` is close to `name`.
    pub fn suggest<'n>(&mut self, name: &str, candidates: impl IntoIterator<Item = &'n str>) -> &mut Self {
        // The search is linear in the schema, so a flood of errors would make it quadratic.
        match (self.errors < 500).then(|| closest(name, candidates)).flatten() {
            Some(candidate) => self.help(format!("did you mean `{candidate}`?")),
            None => self,
        }
    }

    /// Whether any error has been recorded.
    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// The place after the diagnostics so far.
    pub(crate) fn mark(&self) -> usize {
        self.diagnostics.len()
    }

    /// Notes that a lenient check would let the errors after `mark` pass.
    pub(crate) fn allow_excuse_since(&mut self, mark: usize) {
        for diagnostic in &mut self.diagnostics[mark..] {
            diagnostic.is_excusable = true;
        }
    }

    /// Gives the first mismatch after `mark` this remedy, and drops the others, which have the same cause.
    /// Returns whether there was one.
    pub(crate) fn explain_mismatch_since(&mut self, mark: usize, advice: &str) -> bool {
        let Some(first) = self.diagnostics[mark..].iter().find(|it| it.code == Code::Mismatch).cloned() else {
            return false;
        };
        let others = self.diagnostics.extract_if(mark.., |it| matches!(it.code, Code::Mismatch | Code::Doubtful));
        self.errors -= others.filter(|it| it.severity() == Severity::Error).count() - 1;
        self.diagnostics.push(Diagnostic { help: Some(advice.to_owned()), ..first });
        true
    }

    /// Turns the first error after `mark` into a warning, and drops the others. Whether there was one.
    pub(crate) fn excuse_since(&mut self, mark: usize, code: Code, reason: &str) -> bool {
        let mut errors: Vec<_> = self.diagnostics.extract_if(mark.., |it| it.severity() == Severity::Error).collect();
        errors.sort_by_key(|it| it.primary.start);
        self.errors -= errors.len();
        let warning = errors.first().map(|it| it.excused(code, reason));
        warning.map(|warning| self.diagnostics.push(warning)).is_some()
    }

    /// Drops what was reported within `span`.
    pub(crate) fn forget(&mut self, span: Span) {
        let is_inside = |it: &mut Diagnostic| (span.start as usize..span.end as usize).contains(&it.offset());
        let errors = self.diagnostics.extract_if(.., is_inside).filter(|it| it.severity() == Severity::Error).count();
        self.errors -= errors;
    }

    /// Errors, then warnings, each in source order.
    pub fn finish(mut self) -> Vec<Diagnostic> {
        let place = |it: &Diagnostic| (it.severity(), it.offset());
        self.diagnostics.sort_by_key(place);
        self.diagnostics.dedup_by(|a, b| place(a) == place(b) && (a.message == b.message || a.code == Code::Syntax));
        let count = self.diagnostics.partition_point(|it| it.severity() == Severity::Error);
        let errors = &mut self.diagnostics[..count];
        // The option is named once, and only where it would make the schema compile.
        if errors.iter().all(|it| it.is_excusable)
            && let Some(last) = errors.last_mut()
        {
            last.help = Some(last.help.take().map_or(LENIENT.to_owned(), |help| format!("{help}\n{LENIENT}")));
        }
        self.diagnostics
    }

    fn amend(&mut self, change: impl FnOnce(&mut Diagnostic)) -> &mut Self {
        self.diagnostics.last_mut().map(change);
        self
    }

    fn locate(&self, span: Span, text: String) -> Label {
        let file = self.sources.file(span).clone();
        let local = |offset: u32| file.text.floor_char_boundary(offset as usize - file.base);
        Label { start: local(span.start), end: local(span.end), file, text }
    }
}
