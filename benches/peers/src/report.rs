//! The Markdown that is printed.

use crate::contenders::Role;
use crate::timing::{Row, Speed};

pub fn print_setting(hides_avx512: bool) {
    let hidden = if hides_avx512 { ", with AVX-512 hidden from every crate" } else { "" };
    println!("\n## {}\n", basewide::Backend::detect().name());
    println!("{}{hidden}; {}.", cpu(), env!("COMPILER"));
    println!("Peers: {}.", env!("PEER_VERSIONS"));
    println!("Speeds are GB/s of binary data.");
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

pub fn print_table(rows: &[Row], every_peer: bool) {
    let (heading, rule) = if every_peer { (" Others |", "---|") } else { ("", "") };
    println!("\n### {}\n", rows[0].table);
    println!("| Workload | basewide | Best peer | Ratio | Floor | memcpy |{heading}");
    println!("|---|--:|---|--:|--:|--:|{rule}");
    rows.iter().for_each(|row| print_row(row, every_peer));
}

fn print_row(row: &Row, every_peer: bool) {
    let ours = row.with_role(Role::Ours).next().expect("every row has us");
    let mut peers = row.with_role(Role::Peer);
    let best = peers.next().expect("every row has a peer");
    let named = |speed: &Speed| format!("{} {}", figure(speed), speed.name);

    let ratio = row.ratio();
    let floor = match row.floor {
        Some(floor) if ratio < floor => format!("{floor} **missed**"),
        Some(floor) => floor.to_string(),
        None => String::new(),
    };
    let limit = row.with_role(Role::Limit).next().map_or(String::new(), figure);
    print!(
        "| {} | {} | {} | {ratio:.2} | {floor} | {limit} |",
        row.name,
        figure(ours),
        named(best)
    );
    if every_peer {
        print!(" {} |", peers.map(named).collect::<Vec<_>>().join(", "));
    }
    println!();
}
