//! The README's chart: a panel of bars for each of a few rows.

use std::fmt::Write;

use crate::contenders::Role;
use crate::report;
use crate::timing::Row;
use crate::workloads::slices::SLICE_CALLS;

const PANELS: [&str; 8] = [
    "Base64 encode, 1 to 128 B",
    "Base64 decode, 1 to 128 B",
    "Base64 encode, 64 KiB",
    "Base64 decode, 64 KiB",
    "PEM encode, 64 KiB",
    "MIME decode, 64 KiB",
    "Base32 decode, 64 KiB",
    "hex decode, 64 KiB",
];
const BARS: usize = 4;
const COLUMNS: usize = 2;

const PANEL_WIDTH: usize = 420;
const LINE: usize = 20;
const PANEL_HEIGHT: usize = (BARS + 2) * LINE;
const NAME_WIDTH: usize = 120;
const LONGEST_BAR: f64 = 250.0;

/// The start of a picture, with its title.
fn start(width: usize, height: usize, title: &str) -> String {
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" font-family="sans-serif" font-size="13" fill="#24292f">
<title>{title}</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="12" y="{LINE}" fill="#57606a">{title}</text>
"##
    )
}

pub fn draw(rows: &[Row]) -> String {
    let (width, height) = (COLUMNS * PANEL_WIDTH, PANELS.len() / COLUMNS * PANEL_HEIGHT + 2 * LINE);
    let title = format!(
        "GB/s on {}, {}; the fastest peers of each row",
        basewide::Backend::detect().name(),
        report::cpu()
    );
    let mut svg = start(width, height, &title);
    let find = |name| rows.iter().find(|row| row.table == SLICE_CALLS && row.name == name);
    for (at, row) in PANELS.into_iter().filter_map(find).enumerate() {
        let (x, y) = (at % COLUMNS * PANEL_WIDTH, at / COLUMNS * PANEL_HEIGHT + 5 * LINE / 2);
        panel(&mut svg, row, x, y).expect("a string takes any text");
    }
    svg + "</svg>\n"
}

fn panel(svg: &mut String, row: &Row, x: usize, y: usize) -> std::fmt::Result {
    writeln!(svg, r#"<g transform="translate({x} {y})">"#)?;
    writeln!(svg, r#"<text x="12" font-weight="bold">{}</text>"#, row.name)?;
    let speeds: Vec<_> =
        row.with_role(Role::Ours).chain(row.with_role(Role::Peer)).take(BARS).collect();
    let fastest = speeds.iter().map(|speed| speed.gigabytes_per_second).fold(0.0, f64::max);
    for (at, speed) in speeds.into_iter().enumerate() {
        let (y, bar) =
            ((at + 1) * LINE, (LONGEST_BAR * speed.gigabytes_per_second / fastest) as usize);
        let colour = if speed.role == Role::Ours { "#0969da" } else { "#afb8c1" };
        writeln!(
            svg,
            r#"<text x="{}" y="{y}" text-anchor="end">{}</text>"#,
            NAME_WIDTH - 6,
            speed.name
        )?;
        writeln!(
            svg,
            r#"<rect x="{NAME_WIDTH}" y="{}" width="{bar}" height="15" fill="{colour}"/>"#,
            y - 12
        )?;
        writeln!(
            svg,
            r#"<text x="{}" y="{y}">{}</text>"#,
            NAME_WIDTH + bar + 5,
            report::figure(speed)
        )?;
    }
    writeln!(svg, "</g>")
}
