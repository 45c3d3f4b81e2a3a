//! The Markdown that is printed.

use std::process::Command;

use crate::contenders::Role;
use crate::timing::{Row, Speed};

pub fn print_setting(hides_avx512: bool) {
    let hidden = if hides_avx512 { ", with AVX-512 hidden from every crate" } else { "" };
    println!("# Results on {}\n", basewide::Backend::detect().name());
    println!("{}{hidden}; commit {}; {}.\n", cpu(), commit(), env!("COMPILER"));
    println!("Peers: {}.", env!("PEER_VERSIONS"));
    println!("Speeds are GB/s of binary data. A ratio in bold is below our target for that row.");
}

fn commit() -> String {
    let git = Command::new("git")
        .args(["-C", env!("CARGO_MANIFEST_DIR"), "rev-parse", "--short", "HEAD"])
        .output();
    let name = git.ok().filter(|git| git.status.success()).map(|git| git.stdout);
    name.map_or("unknown".into(), |name| String::from_utf8_lossy(&name).trim().into())
}

pub fn cpu() -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |name: &str| {
        let mut fields = info.lines().filter_map(|line| line.split_once(':'));
        fields.find(|(key, _)| key.trim() == name).map(|(_, value)| value.trim())
    };
    match (field("model name"), field("cpu family"), field("model")) {
        (Some(name), Some(family), Some(model)) => {
            format!("{name} (family {family}, model {model})")
        }
        _ => std::env::consts::ARCH.into(),
    }
}

pub fn figure(speed: &Speed) -> String {
    let decimals = if speed.gigabytes_per_second < 10.0 { 2 } else { 1 };
    format!("{:.decimals$}", speed.gigabytes_per_second)
}

/// For rows in which every contender is ours: the time of the first, and the others as multiples of
/// it.
fn print_multiples(rows: &[Row]) {
    let mut names: Vec<_> = rows[0].with_role(Role::Reference).map(|speed| speed.name).collect();
    names.sort();
    println!("\n## {}\n", rows[0].table);
    println!(
        "Each fault has its time as a multiple of the good call's. It is bold if that is above the target.\n"
    );
    println!("| Workload | Good call | {} | Target |", names.join(" | "));
    println!("|---|--:|{}--:|", "--:|".repeat(names.len()));
    for row in rows {
        let (good, most) = (row.ours(), 1.0 / row.floor.expect("each has a target"));
        let multiple = |name: &&str| {
            let bad =
                row.speeds.iter().find(|speed| speed.name == *name).expect("each has every fault");
            match good.gigabytes_per_second / bad.gigabytes_per_second {
                multiple if multiple > most => format!("**{multiple:.1}**"),
                multiple => format!("{multiple:.1}"),
            }
        };
        let cells: Vec<_> = names.iter().map(multiple).collect();
        println!("| {} | {} | {} | {most:.0} |", row.name, figure(good), cells.join(" | "));
    }
}

pub fn print_table(rows: &[Row], every_peer: bool) {
    if rows[0].with_role(Role::Peer).next().is_none() {
        return print_multiples(rows);
    }
    let limit = |row: &Row| row.with_role(Role::Reference).next().map(figure);
    let has_limits = rows.iter().all(|row| limit(row).is_some());
    let (limits, others) = (usize::from(has_limits), usize::from(every_peer));
    println!("\n## {}\n", rows[0].table);
    println!(
        "| Workload | basewide | Best peer | Ratio |{}{}",
        " memcpy |".repeat(limits),
        " Others |".repeat(others)
    );
    println!("|---|--:|---|--:|{}{}", "--:|".repeat(limits), "---|".repeat(others));
    for row in rows {
        let ours = row.ours();
        let named = |speed: &Speed| format!("{} {}", figure(speed), speed.name);
        let mut peers = row.with_role(Role::Peer).map(named);
        let best = peers.next().expect("every row has a peer");
        let ratio = match (row.ratio(), row.floor) {
            (ratio, Some(floor)) if ratio < floor => format!("**{ratio:.2}** (target {floor})"),
            (ratio, _) => format!("{ratio:.2}"),
        };
        let mut cells = vec![row.name.clone(), figure(ours), best, ratio];
        cells.extend(limit(row).filter(|_| has_limits));
        cells.extend(every_peer.then(|| peers.collect::<Vec<_>>().join(", ")));
        println!("| {} |", cells.join(" | "));
    }
}
