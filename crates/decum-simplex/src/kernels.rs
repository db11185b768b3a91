//! The loops over all rows or all columns, compiled for the widest vectors that the processor has.
//!
//! None fuses a multiplication with an addition or reorders a sum, so every processor gets the same
//! bits. Each slice has a length that is a multiple of [`LANES`].

use pulp::Arch;

/// The numbers in the widest vector, of 512 bits.
pub(crate) const LANES: usize = 8;
pub(crate) type Lanes = [f64; LANES];

/// The least multiple of [`LANES`] that holds `count` numbers.
pub(crate) fn padded(count: usize) -> usize {
    count.next_multiple_of(LANES)
}

/// A closure that is known to be `FnOnce` needs no adapter, which would be compiled without vectors.
#[inline(always)]
fn dispatch(body: impl FnOnce()) {
    Arch::new().dispatch(body);
}

macro_rules! vectorised {
    ($body:expr) => {
        dispatch(
            #[inline(always)]
            || $body,
        )
    };
}

/// Calls `visit` with each index at which `passes` holds for the numbers of `inputs` there and the
/// current `threshold`. `visit` may change the threshold. It is quick when few indices pass.
#[inline(always)]
pub(crate) fn scan<const N: usize>(
    inputs: [&[f64]; N],
    mut threshold: f64,
    passes: impl Fn([f64; N], f64) -> bool,
    mut visit: impl FnMut(usize, [f64; N], &mut f64),
) {
    /// Several vectors are tested before each branch.
    const RUN: usize = 4 * LANES;
    let count = inputs[0].len();
    let inputs = inputs.map(|input| &input[..count]);
    vectorised!({
        let mut first = 0;
        while first < count {
            // The last run overlaps the one before, or is short.
            let start = first.min(count.saturating_sub(RUN));
            let mut hits = 0_u32;
            if count >= RUN {
                let mut runs = [&[0.0; RUN]; N];
                for (run, input) in runs.iter_mut().zip(inputs) {
                    *run = input[start..].first_chunk().unwrap_or(run);
                }
                #[allow(clippy::needless_range_loop, reason = "it indexes every run, not `runs`")]
                for lane in 0..RUN {
                    let mut numbers = [0.0; N];
                    (0..N).for_each(|input| numbers[input] = runs[input][lane]);
                    hits |= u32::from(passes(numbers, threshold)) << lane;
                }
                hits &= u32::MAX << (first - start);
            } else {
                hits = !(u32::MAX << count);
            }
            while hits != 0 {
                let index = start + hits.trailing_zeros() as usize;
                let mut numbers = [0.0; N];
                (0..N).for_each(|input| numbers[input] = inputs[input][index]);
                if passes(numbers, threshold) {
                    visit(index, numbers, &mut threshold);
                }
                hits &= hits - 1;
            }
            first += RUN;
        }
    });
}

/// Subtracts `times` each of `source` from `target`.
pub(crate) fn subtract(target: &mut [f64], times: f64, source: &[f64]) {
    vectorised!(target.iter_mut().zip(source).for_each(|(to, from)| *to -= times * from));
}

/// The sum of the products of `a` and `b`.
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let mut sums = [0.0; LANES];
    vectorised!({
        for (a, b) in a.as_chunks::<LANES>().0.iter().zip(b.as_chunks::<LANES>().0) {
            (0..LANES).for_each(|lane| sums[lane] += a[lane] * b[lane]);
        }
    });
    sums.iter().sum()
}

/// Multiplies `target` by `factors`, one by one.
pub(crate) fn multiply(target: &mut [f64], factors: &[f64]) {
    vectorised!(target.iter_mut().zip(factors).for_each(|(to, factor)| *to *= factor));
}

/// Raises each of `weights` to at least `scale` times the square of its rate.
pub(crate) fn raise(weights: &mut [f64], scale: f64, rates: &[f64]) {
    vectorised!(weights.iter_mut().zip(rates).for_each(|(weight, rate)| {
        let least = scale * rate * rate;
        *weight = if least > *weight { least } else { *weight };
    }));
}

/// Writes the weighted sum of each group of `weights.len()` vectors in `values` to `sums`.
pub(crate) fn combine(weights: &[f64], values: &[Lanes], sums: &mut [f64]) {
    vectorised!({
        for (sums, group) in
            sums.as_chunks_mut().0.iter_mut().zip(values.chunks_exact(weights.len()))
        {
            let mut total = [0.0; LANES];
            for (weight, row) in weights.iter().zip(group) {
                (0..LANES).for_each(|lane| total[lane] += weight * row[lane]);
            }
            *sums = total;
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scan_visits_each_new_record_once_at_any_length() {
        for count in (0..120).step_by(LANES) {
            let numbers: Vec<f64> =
                (0..count).map(|index| ((index * 37) % 101 + index) as f64).collect();
            let mut visited = Vec::new();
            scan(
                [&numbers],
                -1.0,
                |[number], most| number >= most,
                |index, [number], most| {
                    *most = number;
                    visited.push(index);
                },
            );
            let is_record =
                |&index: &usize| numbers[..index].iter().all(|&one| one <= numbers[index]);
            assert_eq!(visited, (0..count).filter(is_record).collect::<Vec<_>>());
        }
    }
}
