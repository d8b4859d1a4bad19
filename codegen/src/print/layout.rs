//! Breaks flat text into lines.

use super::Note;
use super::flat::{Kind, Part, Role};

const WIDTH: usize = 120;
/// What may have to follow a piece on its line, such as `));`.
const SLACK: usize = 4;
/// Elements up to this length share their lines.
const SHORT: usize = 40;

pub(super) fn file(out: &mut String, flat: &str, parts: &[Part], notes: &[Note]) {
    let mut layout = Layout { line_start: out.len(), out, flat, notes };
    layout.lines(Piece { start: 0, end: flat.len(), parts }, Role::Items, 0);
    layout.out.push('\n');
}

/// A stretch of the flat text, with the parts that lie in it.
#[derive(Clone, Copy)]
struct Piece<'a> {
    start: usize,
    end: usize,
    parts: &'a [Part],
}

impl<'a> Piece<'a> {
    fn before(self, part: usize) -> Self {
        Piece { end: self.parts[part].start, parts: &self.parts[..part], ..self }
    }

    fn from(self, part: usize) -> Self {
        Piece { start: self.parts[part].start, parts: &self.parts[part..], ..self }
    }

    fn through(self, part: usize) -> Self {
        Piece { end: self.parts[part].end, parts: &self.parts[..=part], ..self }
    }

    fn after(self, part: usize) -> Self {
        Piece { start: self.parts[part].end, parts: &self.parts[part + 1..], ..self }
    }

    fn find(self, wanted: impl Fn(&Kind) -> bool) -> Option<usize> {
        self.parts.iter().position(|part| wanted(&part.kind))
    }

    fn is_tall(self) -> bool {
        self.parts.iter().any(|part| part.is_tall)
    }

    /// Cuts it before each part that is `wanted`.
    fn cut(mut self, wanted: impl Fn(&Kind) -> bool) -> Vec<Self> {
        let mut pieces = Vec::new();
        while let Some(at) = self.parts.iter().position(|part| part.start > self.start && wanted(&part.kind)) {
            pieces.push(self.before(at));
            self = self.from(at);
        }
        pieces.push(self);
        pieces
    }
}

struct Layout<'a> {
    out: &'a mut String,
    line_start: usize,
    flat: &'a str,
    notes: &'a [Note],
}

impl<'a> Layout<'a> {
    fn text(&self, piece: Piece) -> &'a str {
        self.flat[piece.start..piece.end].trim_ascii()
    }

    fn column(&self) -> usize {
        self.out.len() - self.line_start
    }

    fn fits(&self, piece: Piece, column: usize) -> bool {
        column + piece.end - piece.start + SLACK <= WIDTH && !piece.is_tall()
    }

    /// Starts a line, unless nothing stands on this one yet.
    fn new_line(&mut self, depth: usize) {
        if self.column() > 0 {
            self.out.push('\n');
            self.line_start = self.out.len();
        }
        (0..depth).for_each(|_| self.out.push_str("    "));
    }

    /// Prints the items, statements or rows of a block.
    fn lines(&mut self, mut rest: Piece, role: Role, depth: usize) {
        // Whether the last line belongs to what follows, and whether it closed a block.
        let (mut is_open, mut is_closed) = (true, false);
        while !rest.parts.is_empty() || !self.text(rest).is_empty() {
            let end = (0..rest.parts.len()).find(|&at| self.ends_line(rest, at, role));
            let (line, last) = (end.map_or(rest, |at| rest.through(at)), end.map(|at| &rest.parts[at].kind));
            let opens = matches!(last, Some(Kind::Note(_) | Kind::Attribute));
            let is_block = matches!(last, Some(Kind::Group(..))) && line.is_tall();
            if role == Role::Items && !is_open && (is_closed || opens || is_block) {
                self.out.push('\n');
            }
            if let Some(&Kind::Note(number)) = last {
                self.note(number, depth);
            } else if let Some(Kind::Attribute) = last {
                self.new_line(depth);
                self.out.push_str(self.text(line));
            } else {
                self.new_line(depth);
                self.expression(line, depth);
                self.out.push_str(if role == Role::Rows && last.is_none() { "," } else { "" });
            }
            (is_open, is_closed) = (opens, is_block);
            let Some(end) = end else { break };
            rest = rest.after(end);
        }
    }

    fn ends_line(&self, piece: Piece, at: usize, role: Role) -> bool {
        match piece.parts[at].kind {
            Kind::Semicolon | Kind::Attribute | Kind::Note(_) => true,
            Kind::Comma => role == Role::Rows,
            Kind::Group(Role::List, _) => false,
            Kind::Group(..) => {
                let rest = self.text(piece.after(at));
                !rest.starts_with("else ") && !rest.starts_with([';', ',', '.'])
            }
            _ => false,
        }
    }

    fn note(&mut self, number: usize, depth: usize) {
        let Note::Lines(prefix, text) = &self.notes[number] else { return };
        if prefix.is_empty() {
            self.new_line(depth);
            return self.out.push_str(text.trim());
        }
        for line in text.trim_end().lines() {
            self.new_line(depth);
            self.out.extend([*prefix, if line.is_empty() { "" } else { " " }, line]);
        }
    }

    fn expression(&mut self, piece: Piece, depth: usize) {
        let operators =
            piece.parts.iter().filter_map(|it| if let Kind::Operator(it) = it.kind { Some(it) } else { None });
        if piece.parts.is_empty() || self.fits(piece, self.column()) {
            self.out.push_str(self.text(piece));
        } else if let Some(at) = piece.find(|kind| matches!(kind, Kind::Group(role, _) if *role != Role::List)) {
            self.around(piece, at, depth);
        } else if let Some(at) = piece.find(|kind| matches!(kind, Kind::Becomes)) {
            self.around(piece, at, depth);
        } else if let Some(loosest) = operators.min() {
            self.chain(&piece.cut(|kind| matches!(kind, Kind::Operator(it) if *it == loosest)), depth, " ");
        } else {
            self.operand(piece, depth);
        }
    }

    /// Calls, with the methods that are called on their results.
    fn operand(&mut self, piece: Piece, depth: usize) {
        let is_breakable = |&at: &usize| matches!(piece.parts[at].kind, Kind::Group(..) | Kind::String);
        let size = |&at: &usize| (piece.parts[at].is_tall, piece.parts[at].end - piece.parts[at].start);
        let Some(largest) = (0..piece.parts.len()).filter(is_breakable).max_by_key(size) else {
            return self.out.push_str(self.text(piece));
        };
        let links = piece.cut(|kind| matches!(kind, Kind::Dot));
        let links_fit = links.iter().all(|&link| self.fits(link, 4 * depth + 4)) && self.fits(links[0], self.column());
        let rest_fits = self.fits(piece.before(largest), self.column()) && self.fits(piece.after(largest), 4 * depth);
        if links.len() > 1 && (links_fit || !rest_fits) {
            self.chain(&links, depth, "");
        } else {
            self.around(piece, largest, depth);
        }
    }

    /// Operands get a line each. Method calls share one while they fit.
    fn chain(&mut self, links: &[Piece], depth: usize, gap: &str) {
        let (first_line, mut own_depth) = (self.line_start, depth);
        self.expression(links[0], depth);
        for &link in &links[1..] {
            if !gap.is_empty() || !self.fits(link, self.column()) {
                own_depth = depth + usize::from(own_depth > depth || self.line_start == first_line || !gap.is_empty());
                self.new_line(own_depth);
            }
            match link.parts.first() {
                Some(operator) if !gap.is_empty() => {
                    self.out.extend([&self.flat[operator.start..operator.end], gap]);
                    self.expression(link.after(0), own_depth);
                }
                _ => self.expression(link, own_depth),
            }
        }
    }

    /// Prints what comes before one part, that part broken up, and what follows.
    fn around(&mut self, piece: Piece, at: usize, depth: usize) {
        let (part, before, after) = (&piece.parts[at], piece.before(at), piece.after(at));
        self.expression(before, depth);
        if !self.text(before).is_empty() && self.flat[..part.start].ends_with(' ') {
            self.out.push(' ');
        }
        let text = &self.flat[part.start..part.end];
        match &part.kind {
            Kind::Group(role, parts) if text.len() > 2 => {
                let inside = Piece { start: part.start + 1, end: part.end - 1, parts };
                self.out.push_str(&text[..1]);
                if *role == Role::List {
                    self.list(inside, depth, text.starts_with('{'));
                } else {
                    self.lines(inside, *role, depth + 1);
                    self.new_line(depth);
                }
                self.out.push_str(&text[text.len() - 1..]);
            }
            Kind::String => self.string(text, depth + 1),
            _ => self.out.push_str(text),
        }
        if !self.text(after).is_empty() {
            self.out.push_str(if self.flat[part.end..].starts_with(' ') { " " } else { "" });
            self.expression(after, depth);
        }
    }

    fn list(&mut self, inside: Piece, depth: usize, in_braces: bool) {
        let mut elements = inside.cut(|kind| matches!(kind, Kind::Comma));
        let has_commas = elements.len() > 1;
        elements.iter_mut().skip(1).for_each(|element| *element = element.after(0));
        elements.pop_if(|last| self.text(*last).is_empty());
        let Some(&last) = elements.last() else { return };
        // A closure or an array at the end opens on this line.
        let leading =
            Piece { end: last.start, parts: &inside.parts[..inside.parts.len() - last.parts.len()], ..inside };
        let opens_here = self.text(last).starts_with(['[', '|']) || self.text(last).starts_with("&[");
        let would_be_short = self.fits(last, 4 * depth + 4) && self.text(last).starts_with('|');
        let has_room = self.fits(leading, self.column() + if self.text(last).starts_with('|') { 60 } else { 0 });
        if opens_here && !in_braces && !would_be_short && has_room && last.end == inside.end {
            self.out.extend([self.text(leading), if has_commas { " " } else { "" }]);
            return self.expression(last, depth);
        }
        let share_lines = elements.iter().all(|it| it.end - it.start <= SHORT) || self.fits(inside, 4 * depth + 4);
        for (position, &element) in elements.iter().enumerate() {
            if position > 0 && share_lines && self.fits(element, self.column()) {
                self.out.push(' ');
            } else {
                self.new_line(depth + 1);
            }
            self.expression(element, depth + 1);
            self.out.push_str(if has_commas { "," } else { "" });
        }
        self.new_line(depth);
    }

    /// A backslash at the end of a line skips the blanks after it, so a blank that starts a line is escaped.
    fn string(&mut self, mut rest: &str, depth: usize) {
        while self.column() + rest.len() + SLACK > WIDTH {
            let room = WIDTH.saturating_sub(self.column() + SLACK).max(20);
            let (mut at, mut last, mut preferred) = (0, 0, None);
            while at < room && at < rest.len() - 1 {
                last = at;
                let is_gap = rest[at..].starts_with("\\n") || rest[..at].ends_with(' ') && !rest[at..].starts_with(' ');
                preferred = if is_gap && at > room / 2 { Some(at) } else { preferred };
                at += match rest.as_bytes()[at..] {
                    [b'\\', b'u', ..] => rest[at..].find('}').map_or(2, |end| end + 1),
                    [b'\\', b'x', ..] => 4,
                    [b'\\', ..] => 2,
                    _ => rest[at..].chars().next().map_or(1, char::len_utf8),
                };
            }
            let (line, following) = rest.split_at(preferred.unwrap_or(last));
            if line.len() < 2 {
                break;
            }
            self.out.extend([line, "\\"]);
            self.new_line(depth);
            rest = following.strip_prefix(' ').inspect(|_| self.out.push_str("\\x20")).unwrap_or(following);
        }
        self.out.push_str(rest);
    }
}
