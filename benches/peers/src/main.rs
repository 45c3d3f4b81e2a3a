//! Times basewide against other crates, and prints Markdown. `docs/performance.md` has the method.

mod chart;
mod contenders;
mod hide_avx512;
mod report;
mod sweep;
mod timing;
mod workloads;

use std::path::PathBuf;
use std::process::{Command, ExitCode};

const USAGE: &str =
    "usage: peers [--native | --avx2] [--sweep] [--every-table] [--every-peer] [--charts DIR] [WORD...]
       peers --repeat COUNT CONTENDER WORD...

  --native      only the CPU as it is
  --avx2        only with AVX-512 hidden from every crate (x86-64 Linux)
  --sweep       lines of every width, in place of the other tables
  --every-table also the tables that serve only for tuning
  --every-peer  list the slower peers too
  --charts DIR  draw the manual's charts there
  --repeat      run one contender untimed, for an instruction counter
  WORD...       only the rows whose table and name hold every word";

#[derive(Default)]
struct Options {
    native: bool,
    avx2: bool,
    sweep: bool,
    every_table: bool,
    every_peer: bool,
    charts: Option<PathBuf>,
    repeat: Option<(usize, String)>,
    words: Vec<String>,
}

fn parse(mut args: impl Iterator<Item = String>) -> Option<Options> {
    let mut options = Options::default();
    while let Some(arg) = args.next() {
        match arg.as_str() {
            "--native" => options.native = true,
            "--avx2" => options.avx2 = true,
            "--sweep" => options.sweep = true,
            "--every-table" => options.every_table = true,
            "--every-peer" => options.every_peer = true,
            "--charts" => options.charts = Some(args.next()?.into()),
            "--repeat" => options.repeat = Some((args.next()?.parse().ok()?, args.next()?)),
            unknown if unknown.starts_with("--") => return None,
            _ => options.words.push(arg),
        }
    }
    Some(options)
}

/// Has glibc reuse freed blocks of up to 32 MiB. By default it may give a large one back to the
/// system, and a row that allocates would then time page faults, depending on which rows ran
/// before.
fn keep_freed_memory() {
    #[cfg(all(target_arch = "x86_64", target_env = "gnu", target_os = "linux"))]
    for (option, bytes) in [(libc::M_MMAP_THRESHOLD, 32 << 20), (libc::M_TRIM_THRESHOLD, 256 << 20)]
    {
        // SAFETY: these options change only when memory is taken from the system and given back.
        assert_eq!(unsafe { libc::mallopt(option, bytes) }, 1);
    }
}

fn main() -> std::io::Result<ExitCode> {
    let Some(options) = parse(std::env::args().skip(1)) else {
        eprintln!("{USAGE}");
        return Ok(ExitCode::from(2));
    };
    keep_freed_memory();
    if options.avx2 {
        hide_avx512::from_this_thread()?;
    }
    let is_wanted = |workload: &workloads::Workload| {
        let title = format!("{} {}", workload.table, workload.name);
        // data-encoding refuses input of 8 MiB where `usize` is 32 bits.
        let fits = usize::BITS > 32 || !title.contains("64 MiB");
        let is_shown = options.every_table || !workloads::FOR_TUNING.contains(&workload.table);
        fits && is_shown && options.words.iter().all(|word| title.contains(word))
    };
    let workloads = if options.sweep { workloads::layouts::sweep() } else { workloads::all() }
        .into_iter()
        .filter(is_wanted);
    if let Some((count, contender)) = &options.repeat {
        workloads.for_each(|workload| timing::repeat(&workload, contender, *count));
        return Ok(ExitCode::SUCCESS);
    }

    report::print_setting(options.avx2);
    let effort = if options.sweep { timing::BRIEF } else { timing::FULL };
    let rows = timing::measure(&workloads.collect::<Vec<_>>(), effort);
    let backend = basewide::Backend::detect().name();
    if options.sweep {
        sweep::print_summary(&rows);
    } else {
        for table in rows.chunk_by(|a, b| a.table == b.table) {
            report::print_table(table, options.every_peer);
        }
        if let Some(directory) = &options.charts {
            std::fs::write(directory.join(format!("{backend}.svg")), chart::draw(&rows))?;
        }
    }

    // Every crate detects the CPU only once, so the second setting needs a new process.
    if backend == "avx512" && !options.native {
        println!();
        let mut again = Command::new(std::env::current_exe()?);
        if !again.args(std::env::args().skip(1)).arg("--avx2").status()?.success() {
            return Ok(ExitCode::FAILURE);
        }
    }
    Ok(ExitCode::SUCCESS)
}
