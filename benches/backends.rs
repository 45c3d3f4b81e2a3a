//! Each radix, direction, backend and size. `benches/peers` has the comparison with other crates.

use std::hint::black_box;
use std::time::Duration;

use basewide::{BASE32, BASE64, BASE64_MIME, Backend, HEX};
use criterion::{BenchmarkId, Criterion, Throughput};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

const SIZES: [usize; 6] = [16, 32, 256, 1 << 10, 64 << 10, 1 << 20];

fn backends(criterion: &mut Criterion) {
    for (name, codec) in
        [("base64", BASE64), ("base32", BASE32), ("hex", HEX), ("mime", BASE64_MIME)]
    {
        for direction in ["encode", "decode", "validate"] {
            let mut group = criterion.benchmark_group(format!("{name}/{direction}"));
            for size in SIZES {
                let mut bytes = vec![0; size];
                SmallRng::seed_from_u64(0).fill_bytes(&mut bytes);
                let text = codec.encode(&bytes);
                let mut out = vec![0; text.len()];
                group.throughput(Throughput::Bytes(size as u64));
                for backend in Backend::available() {
                    let codec = codec.with_backend(backend);
                    assert_eq!(
                        (&codec.encode(&bytes), &codec.decode(&text).unwrap()),
                        (&text, &bytes)
                    );
                    group.bench_function(BenchmarkId::new(backend.name(), size), |bencher| {
                        match direction {
                            "encode" => bencher.iter(|| {
                                codec.encode_slice(black_box(&bytes), black_box(&mut out)).is_ok()
                            }),
                            "decode" => bencher.iter(|| {
                                codec.decode_slice(black_box(&text), black_box(&mut out)).is_ok()
                            }),
                            _ => bencher.iter(|| codec.validate(black_box(&text)).is_ok()),
                        }
                    });
                }
            }
        }
    }
}

fn main() {
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(400))
        .nresamples(2000)
        .configure_from_args();
    backends(&mut criterion);
    criterion.final_summary();
}
