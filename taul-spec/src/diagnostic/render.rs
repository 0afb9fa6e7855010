//! Draws a diagnostic as `rustc` does.

use super::{Diagnostic, Label};
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use std::ops::Range;

/// Labels whose lines take more bytes than this are shown apart, so that drawing costs the same in any file.
const LONGEST_EXCERPT: usize = 16 << 10;
/// So are labels on a line longer than this, which the renderer could not trim to fit them all.
const LONGEST_LINE: usize = 300;
/// How many bytes of its line are shown on each side of the start of a label that is shown apart.
const CONTEXT: usize = 50;

/// A label, and whether it is the diagnostic's own place.
type Mark<'a> = (&'a Label, bool);

pub(super) fn render(diagnostic: &Diagnostic, color: bool) -> String {
    let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
    let mut group = Group::with_title(level.primary_title(diagnostic.message()).id(diagnostic.code()));
    let mut marks: Vec<Mark<'_>> =
        diagnostic.labels().iter().enumerate().map(|(index, label)| (label, index == 0)).collect();
    while let Some(&(first, _)) = marks.first() {
        let in_file: Vec<Mark<'_>> =
            marks.extract_if(.., |mark| mark.0.span.source().is(first.span.source())).collect();
        group = add_file(group, &in_file);
    }
    let group = group
        .elements(diagnostic.notes().iter().map(|note| Level::NOTE.message(note)))
        .elements(diagnostic.help().iter().map(|help| Level::HELP.message(help)));
    let drawn = if color { Renderer::styled() } else { Renderer::plain() }.render(&[group]);
    // An excerpt that is shown apart has no path of its own, and gets an empty heading.
    let is_empty_heading = |line: &str| !line.contains('|') && line.trim_end_matches("\x1b[0m").ends_with("::: ");
    drawn.split('\n').filter(|line| !is_empty_heading(line)).collect::<Vec<_>>().join("\n")
}

/// Adds the place and the excerpts of some labels that are all in one file.
fn add_file<'a>(group: Group<'a>, marks: &[Mark<'a>]) -> Group<'a> {
    let (first, source) = (&marks[0].0.span, marks[0].0.span.source());
    let path = source.path().display().to_string();
    if source.text().is_empty() {
        return group.element(Origin::path(path));
    }
    let ends = marks.iter().map(|mark| mark.0.span.text_range()).flat_map(|range| [range.start, range.end]);
    let lines: Vec<Range<usize>> = ends.map(|offset| source.line_at(offset).1).collect();
    let whole = lines.iter().fold(lines[0].clone(), |all, line| all.start.min(line.start)..all.end.max(line.end));
    if whole.len() <= LONGEST_EXCERPT && lines.iter().all(|line| line.len() <= LONGEST_LINE) {
        return group.element(excerpt(marks, whole).path(path));
    }
    let apart = marks.iter().map(|mark| {
        let start = mark.0.span.text_range().start;
        let line = source.line_at(start).1;
        excerpt(&[*mark], line.start.max(start.saturating_sub(CONTEXT))..line.end.min(start + CONTEXT))
    });
    let location = first.location();
    group.element(Origin::path(path).line(location.line).char_column(location.column)).elements(apart)
}

/// A stretch of the file that holds `marks`, with a `…` wherever it starts or ends inside a line.
fn excerpt<'a>(marks: &[Mark<'a>], shown: Range<usize>) -> Snippet<'a, Annotation<'a>> {
    let source = marks[0].0.span.source();
    let shown = source.span(shown).text_range();
    let (line, first_line) = source.line_at(shown.start);
    let before = if shown.start > first_line.start { "…" } else { "" };
    let after = if shown.end < source.line_at(shown.end).1.end { "…" } else { "" };
    // The renderer knows no lone CR. Neither change moves an offset.
    let text = source.text()[shown.clone()].replace("\r\n", " \n").replace('\r', "\n");
    let place = |offset: usize| offset.clamp(shown.start, shown.end) - shown.start + before.len();
    let annotations = marks.iter().map(|&(label, is_primary)| {
        let (kind, range) =
            (if is_primary { AnnotationKind::Primary } else { AnnotationKind::Context }, label.span.text_range());
        kind.span(place(range.start)..place(range.end)).label(Some(label.message()).filter(|text| !text.is_empty()))
    });
    Snippet::source(format!("{before}{text}{after}\n")).line_start(line).annotations(annotations)
}
