//! Draws a diagnostic as `rustc` does.

use super::{Diagnostic, Label};
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};

pub(super) fn render(diagnostic: &Diagnostic, color: bool) -> String {
    let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
    let mut group = Group::with_title(level.primary_title(diagnostic.message()).id(diagnostic.code()));
    let labels = diagnostic.labels();
    for (index, label) in labels.iter().enumerate() {
        let source = label.span.source();
        let is_here = |other: &&Label| other.span.source().is(source);
        if labels[..index].iter().any(|other| is_here(&other)) {
            continue;
        }
        group = match source.text() {
            "" => group.element(Origin::path(source.path().display().to_string())),
            _ => group.element(excerpt(&labels.iter().filter(is_here).collect::<Vec<_>>(), index == 0)),
        };
    }
    let group = group
        .elements(diagnostic.notes().iter().map(|note| Level::NOTE.message(note)))
        .elements(diagnostic.help().iter().map(|help| Level::HELP.message(help)));
    if color { Renderer::styled() } else { Renderer::plain() }.render(&[group])
}

/// The lines that hold some labels, which are all in one file.
fn excerpt<'a>(labels: &[&'a Label], is_first_primary: bool) -> Snippet<'a, Annotation<'a>> {
    let source = labels[0].span.source();
    let ranges = || labels.iter().map(|label| label.span.text_range());
    let (first_line, first) = source.line_at(ranges().map(|range| range.start).min().unwrap_or(0));
    let end = ranges().map(|range| range.end).max().unwrap_or(0);
    let text = &source.text()[first.start..source.line_at(end).1.end.max(end)];
    // The renderer knows no lone CR. Neither change moves an offset.
    let text = text.replace("\r\n", " \n").replace('\r', "\n") + "\n";
    let annotations = labels.iter().zip(ranges()).enumerate().map(|(index, (label, range))| {
        let kind = if index == 0 && is_first_primary { AnnotationKind::Primary } else { AnnotationKind::Context };
        let message = Some(label.message()).filter(|message| !message.is_empty());
        kind.span(range.start - first.start..range.end - first.start).label(message)
    });
    Snippet::source(text).line_start(first_line).path(source.path().display().to_string()).annotations(annotations)
}
