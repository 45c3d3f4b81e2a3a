//! Checks each contender's output, then times them in interleaved rounds.

use std::time::Duration;

use crate::contenders::{Contender, Output, Role};
use crate::workloads::{Sample, Workload};

/// Short turns put every contender under the same noise.
const TURN: Duration = Duration::from_micros(500);
/// For inputs so long that one pass takes many turns' time.
const HUGE_ROUNDS: usize = 5;

/// Noise comes in spells, so each row is visited several times, with new buffers.
#[derive(Clone, Copy)]
pub struct Effort {
    visits: usize,
    rounds: usize,
}

pub const FULL: Effort = Effort { visits: 5, rounds: 9 };
/// For the thousands of rows in a sweep.
pub const BRIEF: Effort = Effort { visits: 3, rounds: 3 };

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
    /// Our speed over the best peer's.
    pub fn ratio(&self) -> f64 {
        let best = self.with_role(Role::Peer).next().expect("the row has a peer");
        self.ours().gigabytes_per_second / best.gigabytes_per_second
    }

    pub fn ours(&self) -> &Speed {
        self.with_role(Role::Ours).next().expect("every row has us")
    }

    pub fn with_role(&self, role: Role) -> impl Iterator<Item = &Speed> {
        self.speeds.iter().filter(move |speed| speed.role == role)
    }
}

fn output_for(sample: &Sample) -> Output {
    let longest = sample.inputs().iter().map(|input| input.len()).max().unwrap_or(0);
    Output::new(3 * longest + 256, sample.offset)
}

fn check(contender: &Contender, sample: &Sample, out: &mut Output) {
    for (input, expected) in sample.inputs().into_iter().zip(&sample.expected) {
        let result = contender.result(input, out);
        // Some peers cannot leave out the ending of the last line.
        let is_right =
            result.strip_prefix(&expected[..]).is_some_and(|more| more.trim_ascii().is_empty());
        assert!(is_right || contender.role == Role::Reference, "{} is wrong", contender.name);
    }
}

/// The seconds per byte of each contender that took a turn.
type Round = Vec<Option<f64>>;

pub fn measure(workloads: &[Workload], effort: Effort) -> Vec<Row> {
    let mut rounds = vec![Vec::new(); workloads.len()];
    for _ in 0..effort.visits {
        for (workload, rounds) in workloads.iter().zip(&mut rounds) {
            visit(workload, effort.rounds, rounds);
        }
    }
    workloads.iter().zip(&rounds).map(|(workload, rounds)| summarise(workload, rounds)).collect()
}

fn visit(workload: &Workload, count: usize, rounds: &mut Vec<Round>) {
    let (sample, contenders) = (workload.sample(), &workload.contenders);
    let (inputs, out) = (sample.inputs(), &mut output_for(&sample));
    let mut turns = Vec::new();
    for contender in contenders {
        check(contender, &sample, out);
        let mut passes = 1;
        let time = loop {
            match contender.time(&inputs, out, passes) {
                time if time < TURN => passes += passes.div_ceil(2),
                time => break time.as_secs_f64() / passes as f64,
            }
        };
        turns.push((contender, passes, time));
    }
    let peers = turns.iter().filter(|(contender, ..)| contender.role == Role::Peer);
    let best = peers.map(|&(.., time)| time).fold(f64::INFINITY, f64::min);

    let is_huge = sample.binary_len > 1 << 24;
    for round in 0..if is_huge { HUGE_ROUNDS } else { count } {
        let mut times = vec![None; turns.len()];
        for at in (0..turns.len()).map(|at| (at + rounds.len()) % turns.len()) {
            let (contender, passes, time) = turns[at];
            // A peer that is far behind gets one turn a visit.
            if round == 0 || contender.role != Role::Peer || time < 3.0 * best {
                // An untimed start warms the caches and the branch predictor for this contender.
                contender.time(&inputs, out, if is_huge { 0 } else { passes.div_ceil(4) });
                let seconds = contender.time(&inputs, out, passes).as_secs_f64();
                times[at] = Some(seconds / (passes * sample.binary_len) as f64);
            }
        }
        rounds.push(times);
    }
}

/// Our speed is the median of our turns. Each other is that, scaled by the median of its ratios to
/// us within a round.
fn summarise(workload: &Workload, rounds: &[Round]) -> Row {
    let median = |of: &dyn Fn(&Round) -> Option<f64>| {
        let mut values: Vec<f64> = rounds.iter().filter_map(of).collect();
        values.sort_by(f64::total_cmp);
        values[values.len() / 2]
    };
    let ours =
        workload.contenders.iter().position(|contender| contender.role == Role::Ours).unwrap();
    let our_speed = 1e-9 / median(&|round| round[ours]);
    let speed = |(at, contender): (usize, &Contender)| Speed {
        name: contender.name,
        role: contender.role,
        gigabytes_per_second: our_speed * median(&|round| Some(round[ours]? / round[at]?)),
    };
    let mut speeds: Vec<Speed> = workload.contenders.iter().enumerate().map(speed).collect();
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
