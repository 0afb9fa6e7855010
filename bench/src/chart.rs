//! Draws the speeds of races as an SVG bar chart, one panel for each race.

use crate::race::Score;
use crate::report::geometric_mean;
use std::fmt::Write;

const WIDTH: usize = 720;
const ROW: usize = 22;
const BARS_START: usize = 130;
const LONGEST_BAR: f64 = 520.0;

/// It has a background of its own, so that it reads on a dark page too.
pub fn draw(panels: &[(&str, Vec<Score>)]) -> String {
    let (mut body, mut y) = (String::new(), 0);
    for (title, scores) in panels {
        y += ROW + 8;
        _ = writeln!(body, r#"<text x="12" y="{y}" font-weight="bold">{title} (MB/s, geometric mean)</text>"#);
        let mut bars: Vec<_> = scores.iter().map(|score| (score.name, geometric_mean(&score.speeds))).collect();
        bars.sort_by(|left, right| right.1.total_cmp(&left.1));
        for &(name, speed) in &bars {
            y += ROW;
            let length = (speed / bars[0].1 * LONGEST_BAR).ceil() as usize;
            let colour = if name.starts_with("taul") { "#d9591f" } else { "#8a94a0" };
            let (name_end, top, figure_start) = (BARS_START - 8, y - 13, BARS_START + length + 6);
            _ = writeln!(body, r#"<text x="{name_end}" y="{y}" text-anchor="end">{name}</text>"#);
            _ = writeln!(body, r#"<rect x="{BARS_START}" y="{top}" width="{length}" height="16" fill="{colour}"/>"#);
            _ = writeln!(body, r#"<text x="{figure_start}" y="{y}">{speed:.0}</text>"#);
        }
        y += 8;
    }
    let height = y + 10;
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" role="img"
 font-family="sans-serif" font-size="13" fill="#1f2328">
<title>The speed of TAUL and its peers</title>
<rect width="100%" height="100%" rx="6" fill="#fff"/>
{body}</svg>
"##
    )
}
