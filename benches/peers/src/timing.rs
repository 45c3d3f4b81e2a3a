//! Checks each contender's output, then times them in interleaved rounds.

use std::time::Duration;

use crate::contenders::{Contender, Output, Role};
use crate::workloads::{Sample, Workload};

/// Short turns put every contender under the same noise.
const TURN: Duration = Duration::from_micros(500);
const ROUNDS: usize = 101;
/// For inputs so long that one pass takes many turns' time.
const HUGE_ROUNDS: usize = 31;
/// A peer that is less than half as fast as the best runs in one round of this many.
const ROUNDS_PER_SLOW_TURN: usize = 10;

pub struct Speed {
    pub name: &'static str,
    pub role: Role,
    /// Of binary bytes, in both directions.
    pub gigabytes_per_second: f64,
}

pub struct Row {
    pub table: &'static str,
    pub name: String,
    pub floor: Option<f64>,
    /// Fastest first.
    pub speeds: Vec<Speed>,
}

impl Row {
    pub fn with_role(&self, role: Role) -> impl Iterator<Item = &Speed> {
        self.speeds.iter().filter(move |speed| speed.role == role)
    }
}

fn output_for(sample: &Sample) -> Output {
    let longest = sample.inputs().iter().map(|input| input.len()).max().unwrap_or(0);
    Output::new(2 * longest + 256, sample.offset)
}

fn check(contender: &Contender, sample: &Sample, out: &mut Output) {
    for (input, expected) in sample.inputs().into_iter().zip(&sample.expected) {
        let result = contender.result(input, out);
        // Some peers cannot leave out the ending of the last line.
        let is_right =
            result.strip_prefix(&expected[..]).is_some_and(|more| more.trim_ascii().is_empty());
        assert!(is_right || contender.role == Role::Limit, "{} is wrong", contender.name);
    }
}

pub fn measure(workload: &Workload) -> Row {
    let (sample, contenders) = (workload.sample(), &workload.contenders);
    let (inputs, out) = (sample.inputs(), &mut output_for(&sample));
    let mut passes = Vec::new();
    for contender in contenders {
        check(contender, &sample, out);
        let mut count = 1;
        while contender.time(&inputs, out, count) < TURN {
            count += count.div_ceil(2);
        }
        passes.push(count);
    }

    let mut times: Vec<Vec<f64>> = vec![Vec::new(); contenders.len()];
    let rounds = if sample.binary_len > 1 << 24 { HUGE_ROUNDS } else { ROUNDS };
    for round in 0..rounds {
        let fastest = |at: usize| times[at].iter().copied().fold(f64::INFINITY, f64::min);
        let is_peer = |at: &usize| contenders[*at].role == Role::Peer;
        let best = (0..contenders.len()).filter(is_peer).map(fastest).fold(f64::INFINITY, f64::min);
        let runs = |at: &usize| {
            round % ROUNDS_PER_SLOW_TURN == 0 || !is_peer(at) || fastest(*at) < 2.0 * best
        };
        let order = (0..contenders.len()).map(|at| (at + round) % contenders.len());
        for at in order.filter(runs).collect::<Vec<_>>() {
            // An untimed start warms the caches and the branch predictor for this contender.
            contenders[at].time(&inputs, out, passes[at] / 4);
            let time = contenders[at].time(&inputs, out, passes[at]);
            times[at].push(time.as_secs_f64() / passes[at] as f64);
        }
    }

    let speed = |(contender, mut times): (&Contender, Vec<f64>)| {
        times.sort_by(f64::total_cmp);
        let gigabytes_per_second = sample.binary_len as f64 / times[times.len() / 2] / 1e9;
        Speed { name: contender.name, role: contender.role, gigabytes_per_second }
    };
    let mut speeds: Vec<Speed> = contenders.iter().zip(times).map(speed).collect();
    speeds.sort_by(|a, b| b.gigabytes_per_second.total_cmp(&a.gigabytes_per_second));
    Row { table: workload.table, name: workload.name.clone(), floor: workload.floor, speeds }
}

pub fn repeat(workload: &Workload, name: &str, count: usize) {
    let contender = workload.contenders.iter().find(|contender| contender.name == name);
    let (contender, sample) = (contender.expect("no such contender"), workload.sample());
    let out = &mut output_for(&sample);
    check(contender, &sample, out);
    contender.time(&sample.inputs(), out, count);
}
