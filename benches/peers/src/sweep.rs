//! Sums up the sweep over widths, so that a cliff can be seen.

use crate::timing::Row;

/// The rows that differ only in width, under their name without it.
fn series(rows: &[Row]) -> Vec<(String, Vec<(usize, &Row)>)> {
    let mut all: Vec<(String, Vec<_>)> = Vec::new();
    for row in rows {
        let (verb, rest) = row.name.split_once(" lines of ").unwrap();
        let (width, rest) = rest.split_once(' ').unwrap();
        let (name, point) = (format!("{verb} {rest}"), (width.parse().unwrap(), row));
        match all.last_mut() {
            Some((last, points)) if *last == name => points.push(point),
            _ => all.push((name, vec![point])),
        }
    }
    all
}

pub fn print_summary(rows: &[Row]) {
    println!("\n## Lines of 16 to 1,000 symbols\n");
    println!("| Lines | Worst below 48 | Worst from 48 | Median | Widths below our target |");
    println!("|---|--:|--:|--:|--:|");
    for (name, mut points) in series(rows) {
        let missed = points.iter().filter(|(_, row)| Some(row.ratio()) < row.floor).count();
        points.sort_by(|a, b| a.1.ratio().total_cmp(&b.1.ratio()));
        let worst = |is_narrow: bool| {
            let worst = points.iter().find(|(width, _)| (*width < 48) == is_narrow);
            worst.map_or(String::new(), |(width, row)| format!("{:.2} at {width}", row.ratio()))
        };
        let median = points[points.len() / 2].1.ratio();
        println!(
            "| {name} | {} | {} | {median:.2} | {missed} of {} |",
            worst(true),
            worst(false),
            points.len()
        );
    }
}
