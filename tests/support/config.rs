//! How much the suites do, and on which backends. Emulators set these to run a selection.
//!
//! - `BASEWIDE_EXPECT=name` tests that backend alone, and fails unless it is the one detected.
//! - `BASEWIDE_THIN=n` runs 1 case in `n`, and at least 1 of each list.
//! - `BASEWIDE_SEED=n` picks other random cases, and another selection. The default is fixed.

use std::vec::Vec;

use proptest::test_runner::{Config, RngSeed};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::Backend;

fn number(variable: &str, default: u64) -> u64 {
    std::env::var(variable).map_or(default, |number| number.parse().expect(variable))
}

fn thinning() -> usize {
    number("BASEWIDE_THIN", 1) as usize
}

fn seed() -> u64 {
    number("BASEWIDE_SEED", 4648)
}

pub(crate) fn backends() -> Vec<Backend> {
    let Ok(expected) = std::env::var("BASEWIDE_EXPECT") else {
        return Backend::available().collect();
    };
    assert_eq!(Backend::detect().name(), expected, "the expected backend did not run");
    [Backend::detect()].into()
}

/// All of `cases`, or one at random from each run of as many as the thinning. The last run counts
/// however short it is, so a test is never left with nothing to do.
#[track_caller]
pub(crate) fn thinned<I: IntoIterator>(cases: I) -> impl Iterator<Item = I::Item> {
    let (mut cases, thinning) = (cases.into_iter(), thinning());
    let mut random = SmallRng::seed_from_u64(seed());
    let pick = move || {
        let mut run: Vec<_> = cases.by_ref().take(thinning).collect();
        let at = (random.next_u32() as usize).checked_rem(run.len())?;
        Some(run.swap_remove(at))
    };
    let mut picked = std::iter::from_fn(pick).peekable();
    assert!(picked.peek().is_some(), "no case is left to run");
    picked
}

/// A seeded run of `cases` cases, which thinning rounds up.
pub(crate) fn config(cases: usize) -> Config {
    Config {
        cases: cases.div_ceil(thinning()) as u32,
        rng_seed: RngSeed::Fixed(seed()),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Bytes that look random, and are the same for the same `seed`.
pub(crate) fn noise(seed: usize, len: usize) -> Vec<u8> {
    let mut bytes = std::vec![0; len];
    SmallRng::seed_from_u64(seed as u64).fill_bytes(&mut bytes);
    bytes
}
