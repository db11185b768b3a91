//! Seeded random programs, against `microlp` and against the conditions for an optimum.

use decum_simplex::{Basis, Program, Simplex, Status, Tolerances};
use good_lp::{Expression, ProblemVariables, ResolutionError, Solution, SolverModel, variable};
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const INFINITY: f64 = f64::INFINITY;

struct Dice(Xoshiro256PlusPlus);

impl Dice {
    fn below(&mut self, count: usize) -> usize {
        (self.0.next_u64() % count as u64) as usize
    }

    /// From −3 to 3. Whole numbers make for ties, and so for degenerate vertices.
    fn number(&mut self, whole: bool) -> f64 {
        if whole { self.below(7) as f64 - 3.0 } else { self.below(6001) as f64 / 1000.0 - 3.0 }
    }

    fn bounds(&mut self, whole: bool) -> [f64; 2] {
        let (at, width) = (self.number(whole), self.number(whole).abs());
        match self.below(12) {
            0 => [-INFINITY, INFINITY],
            1 => [-INFINITY, at],
            2..7 => [at, at + width],
            _ => [0.0, INFINITY],
        }
    }
}

#[derive(Clone, Debug, Default)]
struct Owned {
    columns: Vec<Vec<(usize, f64)>>,
    rhs: Vec<f64>,
    costs: Vec<f64>,
    bounds: Vec<[f64; 2]>,
}

impl Owned {
    /// A banded program. Most have a solution, many of them with most columns at a bound.
    fn random(dice: &mut Dice, rows: usize, whole: bool) -> Self {
        let mut program = Self { rhs: vec![0.0; rows], ..Self::default() };
        let duals: Vec<f64> = (0..rows).map(|_| dice.number(whole)).collect();
        let (is_feasible, is_bounded) = (dice.below(4) > 0, dice.below(4) > 0);
        let count = rows + 1 + dice.below(12 * rows);
        for column in 0..count {
            let first = column * rows / count;
            let entries = (first..rows.min(first + 4)).map(|row| (row, dice.number(whole)));
            let entries: Vec<_> = entries.filter(|entry| entry.1 != 0.0).collect();
            let ([lower, upper], anywhere) = (dice.bounds(whole), dice.number(whole));
            let value = if dice.below(3) > 0 { -3.0 } else { anywhere }.clamp(lower, upper);
            entries.iter().for_each(|&(row, entry)| program.rhs[row] += entry * value);
            let reduced = match (lower.is_finite(), upper.is_finite()) {
                (true, false) if is_bounded => dice.number(whole).max(0.0),
                (false, true) if is_bounded => dice.number(whole).min(0.0),
                (false, false) if is_bounded => 0.0,
                _ => dice.number(whole),
            };
            program
                .costs
                .push(entries.iter().fold(reduced, |sum, &(row, entry)| sum + entry * duals[row]));
            program.columns.push(entries);
            program.bounds.push([lower, upper]);
        }
        if !is_feasible || dice.below(8) == 0 {
            // A row that repeats the last, with the same right-hand side or another.
            for entries in &mut program.columns {
                entries.extend(
                    entries.last().filter(|entry| entry.0 == rows - 1).map(|entry| (rows, entry.1)),
                );
            }
            program
                .rhs
                .push(program.rhs[rows - 1] + if is_feasible { 0.0 } else { dice.number(true) });
        }
        program
    }

    fn simplex(&self) -> Simplex {
        let mut starts = vec![0];
        self.columns
            .iter()
            .for_each(|entries| starts.push(starts[starts.len() - 1] + entries.len()));
        let (rows, values): (Vec<_>, Vec<_>) = self.columns.iter().flatten().copied().unzip();
        let (lower, upper): (Vec<_>, Vec<_>) =
            self.bounds.iter().map(|&[lower, upper]| (lower, upper)).unzip();
        let Self { rhs, costs, .. } = self;
        Simplex::new(&Program {
            starts: &starts,
            rows: &rows,
            values: &values,
            rhs,
            costs,
            lower: &lower,
            upper: &upper,
        })
        .unwrap()
    }

    /// The least cost by `microlp`, or why there is none. It gets no column without a lower bound,
    /// but the difference of two that have one.
    fn peer(&self) -> Result<f64, Status> {
        let (mut variables, mut cost) = (ProblemVariables::new(), Expression::from(0.0));
        let mut rows = vec![Expression::from(0.0); self.rhs.len()];
        for ((entries, &own), &[lower, upper]) in
            self.columns.iter().zip(&self.costs).zip(&self.bounds)
        {
            let x: Expression = match (lower.is_finite(), upper.is_finite()) {
                (true, _) => variables.add(variable().min(lower).max(upper)).into(),
                (false, true) => upper - variables.add(variable().min(0.0)),
                _ => variables.add(variable().min(0.0)) - variables.add(variable().min(0.0)),
            };
            entries.iter().for_each(|&(row, entry)| rows[row] += entry * x.clone());
            cost += own * x;
        }
        let mut problem = variables.minimise(&cost).using(good_lp::microlp);
        for (row, &rhs) in rows.into_iter().zip(&self.rhs) {
            problem.add_constraint(row.eq(rhs));
        }
        match problem.solve() {
            Ok(solution) => Ok(solution.eval(&cost)),
            Err(ResolutionError::Infeasible) => Err(Status::Infeasible),
            Err(ResolutionError::Unbounded) => Err(Status::Unbounded),
            Err(error) => panic!("{error}"),
        }
    }

    /// Solves, and checks the result against the peer and any optimum against its own duals.
    #[track_caller]
    fn check(&self, simplex: &mut Simplex, seed: u64) -> Status {
        let status = simplex.solve();
        assert_eq!(
            status,
            self.peer().map_or_else(
                |status| status,
                |least| {
                    let is_same = (simplex.cost() - least).abs() <= 1e-6 * (1.0 + least.abs());
                    assert!(
                        is_same || status != Status::Optimal,
                        "seed {seed}: {} against {least}",
                        simplex.cost()
                    );
                    Status::Optimal
                }
            ),
            "seed {seed}"
        );
        if status != Status::Optimal {
            return status;
        }
        let mut left = self.rhs.clone();
        for (column, (entries, &[lower, upper])) in
            self.columns.iter().zip(&self.bounds).enumerate()
        {
            let value = simplex.values()[column];
            entries.iter().for_each(|&(row, entry)| left[row] -= entry * value);
            let reduced = entries
                .iter()
                .fold(self.costs[column], |sum, &(row, entry)| sum - entry * simplex.duals()[row]);
            assert!((reduced - simplex.reduced_costs()[column]).abs() < 1e-7, "seed {seed}");
            assert!((lower..=upper).contains(&value), "seed {seed}");
            assert!(
                (reduced < 1e-7 || value == lower) && (reduced > -1e-7 || value == upper),
                "seed {seed}"
            );
        }
        assert!(left.iter().all(|left| left.abs() < 1e-7), "seed {seed}");
        status
    }
}

fn dice(seed: u64) -> Dice {
    Dice(Xoshiro256PlusPlus::seed_from_u64(seed))
}

#[test]
fn it_agrees_with_another_solver_on_feasible_infeasible_unbounded_and_degenerate_programs() {
    let mut statuses = Vec::new();
    for seed in 0..1500 {
        let rows = if seed % 50 < 2 { 60 } else { 1 + seed as usize % 13 };
        let program = Owned::random(&mut dice(seed), rows, seed % 2 == 0);
        statuses.push(program.check(&mut program.simplex(), seed));
    }
    for status in [Status::Optimal, Status::Infeasible, Status::Unbounded] {
        assert!(statuses.iter().filter(|&&one| one == status).count() > 100, "{status:?}");
    }
}

#[test]
fn a_warm_start_after_any_change_gives_the_new_optimum() {
    let (mut warm, mut cold) = (0, 0);
    for seed in 0..150 {
        let (mut dice, whole) = (dice(10_000 + seed), seed % 2 == 0);
        let mut program = Owned::random(&mut dice, 4 + seed as usize % 12, whole);
        let (mut simplex, mut bases) = (program.simplex(), Vec::new());
        simplex.solve();
        for _ in 0..10 {
            bases.push(simplex.basis());
            let (row, column) = (dice.below(program.rhs.len()), dice.below(program.costs.len()));
            match (dice.below(6), program.columns[column].first_mut()) {
                (0, _) => {
                    program.costs[column] += dice.number(whole).abs();
                    simplex.set_cost(column, program.costs[column]).unwrap();
                }
                (1, _) => {
                    program.rhs[row] += dice.number(whole);
                    simplex.set_rhs(row, program.rhs[row]).unwrap();
                }
                (2, Some((row, entry))) => {
                    *entry = dice.number(whole);
                    simplex.set_entry(*row, column, *entry).unwrap();
                }
                (3, _) => simplex.start_from(&bases[dice.below(bases.len())]),
                _ => {
                    let [lower, upper] = dice.bounds(whole);
                    program.bounds[column] = [lower, upper];
                    simplex.set_bounds(column, lower, upper).unwrap();
                }
            }
            let (before, mut fresh) = (simplex.pivots(), program.simplex());
            assert_eq!(program.check(&mut simplex, seed), fresh.solve());
            (warm, cold) = (warm + simplex.pivots() - before, cold + fresh.pivots());
        }
    }
    assert!(5 * warm < cold, "{warm} pivots against {cold}");
}

#[test]
fn any_guess_at_a_basis_will_do() {
    for seed in 0..200 {
        let mut dice = dice(20_000 + seed);
        let program = Owned::random(&mut dice, 2 + seed as usize % 9, seed % 2 == 0);
        let mut guess = || {
            (0..dice.below(30)).map(|_| dice.below(program.costs.len() + 20)).collect::<Vec<_>>()
        };
        let mut simplex = program.simplex();
        simplex.start_from(&Basis::new(guess(), guess()));
        program.check(&mut simplex, seed);
    }
}

#[test]
fn a_cutoff_ends_a_solve_only_if_the_optimum_reaches_it() {
    let mut cut_early = 0;
    for seed in 0..300 {
        let mut program = Owned::random(&mut dice(30_000 + seed), 10, false);
        let mut simplex = program.simplex();
        if simplex.solve() != Status::Optimal {
            continue;
        }
        let before = simplex.cost();
        for column in simplex.basis().basic().take(4).filter(|&column| column < program.costs.len())
        {
            let [lower, upper] = &mut program.bounds[column];
            *lower = (simplex.values()[column] + 1.0).min(*upper);
            simplex.set_bounds(column, *lower, *upper).unwrap();
        }
        let Ok(least) = program.peer() else { continue };
        let mut early = simplex.clone();
        assert_eq!(simplex.solve_below(least + 1e-5), Status::Optimal);
        assert_eq!(early.solve_below(0.5 * (before + least) - 1e-5), Status::CutOff);
        cut_early += usize::from(early.pivots() < simplex.pivots());
    }
    assert!(cut_early > 20);
}

/// The textbook rule cycles for ever on this program (Beale, "Cycling in the dual simplex algorithm").
#[test]
fn beales_program_does_not_cycle() {
    let dense = [[0.25, 0.5, 0.0], [-60.0, -90.0, 0.0], [-0.04, -0.02, 1.0], [9.0, 3.0, 0.0]];
    let own = dense.iter().map(|column| column.iter().copied().enumerate().collect());
    let program = Owned {
        columns: own.chain((0..3).map(|row| vec![(row, 1.0)])).collect(),
        rhs: vec![0.0, 0.0, 1.0],
        costs: vec![-0.75, 150.0, -0.02, 6.0, 0.0, 0.0, 0.0],
        bounds: vec![[0.0, INFINITY]; 7],
    };
    let mut simplex = program.simplex();
    simplex.start_from(&Basis::new(4..7, []));
    assert_eq!(program.check(&mut simplex, 0), Status::Optimal);
    assert!((simplex.cost() + 0.05).abs() < 1e-12);
}

/// Every basis of an assignment has nearly half its values at zero, and equal costs tie most duals.
#[test]
fn a_large_assignment_with_many_ties_is_solved() {
    const SIZE: usize = 40;
    let mut dice = dice(1);
    let program = Owned {
        columns: (0..SIZE * SIZE)
            .map(|cell| vec![(cell / SIZE, 1.0), (SIZE + cell % SIZE, 1.0)])
            .collect(),
        rhs: vec![1.0; 2 * SIZE],
        costs: (0..SIZE * SIZE).map(|_| -(dice.below(20) as f64 / 19.0).floor()).collect(),
        bounds: vec![[0.0, INFINITY]; SIZE * SIZE],
    };
    assert_eq!(program.check(&mut program.simplex(), 1), Status::Optimal);
}

#[test]
fn programs_without_rows_or_columns_are_solved() {
    let no_rows = Owned {
        columns: vec![vec![]],
        costs: vec![-2.0],
        bounds: vec![[1.0, 4.0]],
        ..Owned::default()
    };
    let mut simplex = no_rows.simplex();
    assert_eq!((simplex.solve(), simplex.cost()), (Status::Optimal, -8.0));
    assert_eq!(Owned::default().simplex().solve(), Status::Optimal);
    assert_eq!(Owned { rhs: vec![1.0], ..Owned::default() }.simplex().solve(), Status::Infeasible);
}

#[test]
fn bad_input_is_named() {
    let good = Program {
        starts: &[0, 2, 3],
        rows: &[0, 1, 1],
        values: &[1.0; 3],
        rhs: &[1.0; 2],
        costs: &[1.0; 2],
        lower: &[0.0; 2],
        upper: &[5.0; 2],
    };
    for (program, message) in [
        (Program { starts: &[], ..good }, "the length of starts is 0, but must be 3"),
        (Program { starts: &[0, 7, 3], ..good }, "starts[1] is 7, but must be from 0 to 3"),
        (Program { rows: &[1, 1, 0], ..good }, "rows[1] is 1, but must be at least 2 and below 2"),
        (
            Program { rhs: &[1.0, f64::NAN], ..good },
            "rhs[1] is NaN, but must be from -1e30 to 1e30",
        ),
        (
            Program { lower: &[INFINITY, 0.0], ..good },
            "lower[0] is inf, but must be from -1e30 to 1e30",
        ),
        (
            Program { lower: &[0.0, 6.0], ..good },
            "upper[1] is 5, but must be at least the lower bound, 6",
        ),
    ] {
        assert_eq!(Simplex::new(&program).unwrap_err().to_string(), message);
    }
    let mut tolerances = Tolerances::default();
    tolerances.pivot = 0.0;
    assert_eq!(
        Simplex::with_tolerances(&good, tolerances).unwrap_err().field,
        "the pivot tolerance"
    );
    let mut simplex = Simplex::new(&good).unwrap();
    assert_eq!(
        simplex.set_cost(2, 1.0).unwrap_err().to_string(),
        "column is 2, but must be below 2"
    );
    assert_eq!(simplex.set_entry(0, 1, 1.0).unwrap_err().allowed, "one that column 1 lists");
    assert!(simplex.set_rhs(0, INFINITY).is_err() && simplex.set_bounds(0, f64::NAN, 1.0).is_err());
}
