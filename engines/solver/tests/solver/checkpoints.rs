//! Runs that are cut short and resumed, and runs that are short of memory.

use std::collections::HashSet;
use std::fs;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use slp_run::{Context, Engine, Error, Limit, Method, Progress};
use slp_system::{Problem, Resolution};

use crate::shapes::long_systems;
use crate::{METHODS, Settings, parse, resolve, settings, staged_systems};

const FILE: &str = "rank-0.checkpoint";

/// Runs until the checkpoint changes, and tells what it heard on the way.
fn one_stage(
    problem: &Problem,
    base: Settings,
    folder: &Path,
) -> (Result<Resolution, Error>, Vec<Progress>) {
    let (before, heard) = (fs::read(folder.join(FILE)).ok(), Mutex::new(Vec::new()));
    let observer = |progress| {
        heard.lock().unwrap().push(progress);
        match fs::read(folder.join(FILE)).ok() == before {
            true => ControlFlow::Continue(()),
            false => ControlFlow::Break(()),
        }
    };
    let mut settings = base;
    (settings.observer, settings.options.checkpoint) = (&observer, Some(folder));
    let outcome = resolve(problem, &settings);
    (outcome, heard.into_inner().unwrap())
}

/// The answer of a run that stops after every save, and how often it stopped.
fn stage_by_stage(problem: &Problem, settings: Settings) -> (Resolution, usize) {
    let folder = tempfile::tempdir().unwrap();
    for stops in 0..500 {
        match one_stage(problem, settings, folder.path()).0 {
            Err(Error::Cancelled) => {}
            outcome => {
                let (again, heard) = one_stage(problem, settings, folder.path());
                assert_eq!((&again, heard), (&outcome, vec![]), "a saved answer takes no work");
                return (outcome.unwrap(), stops);
            }
        }
    }
    panic!("the run makes no headway");
}

#[test]
fn a_run_that_stops_after_every_save_gives_the_same_answer() {
    for (seed, problem) in (0..).zip(staged_systems()) {
        let expected = resolve(&problem, &settings(seed)).unwrap();
        for method in METHODS {
            let mut settings = settings(seed);
            settings.method = method;
            let (answer, stops) = stage_by_stage(&problem, settings);
            assert_eq!(answer, expected, "{method:?}, seed {seed}");
            assert!(stops >= if method == Method::Geometric { 3 } else { 1 }, "{stops} stops");
        }
    }
}

#[test]
fn a_search_by_shape_resumes_at_the_level_or_branch_that_it_had_reached() {
    let mut by_shape = settings(1);
    by_shape.method = Method::Auto;
    for problem in long_systems().map(|text| parse(&text)) {
        let (answer, stops) = stage_by_stage(&problem, by_shape);
        assert_eq!(Ok(answer), resolve(&problem, &settings(1)));
        assert!(stops >= 2);
    }
    let (tower, folder) = (parse(&long_systems()[0]), tempfile::tempdir().unwrap());
    let mut levels = Vec::new();
    while let (Err(_), heard) = one_stage(&tower, by_shape, folder.path()) {
        levels.extend(heard.iter().find_map(|progress| match progress {
            Progress::Projecting { done, .. } => Some(*done),
            _ => None,
        }));
    }
    assert_eq!(levels, [0, 1, 2]);
}

#[test]
fn the_recursion_of_a_branch_is_never_resumed_as_that_of_the_whole() {
    // F4 cannot expand the powers within its budget, so each branch goes to the geometric engine.
    let problem = parse(
        "x,y,z\n1073741827\ns := x + 2*y + z + 1, zero := (s^2 - 1)^60 - (s - 1)^60*(s + 1)^60, \
         (x^2 + y*z - 3)*(y^2 - x*z + 1), x^2 + y^2 + z^2 - x*y, x*z + y*z + 2*z^2 - 7 + zero",
    );
    let expected = resolve(&problem, &settings(1));
    for method in [Method::Geometric, Method::Auto] {
        let (mut run, folder) = (settings(1), tempfile::tempdir().unwrap());
        let in_a_branch = |progress| match progress {
            Progress::Intersecting { equation: 3, .. } => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        };
        (run.method, run.observer, run.options.checkpoint) =
            (Method::Auto, &in_a_branch, Some(folder.path()));
        assert_eq!(resolve(&problem, &run), Err(Error::Cancelled));
        (run.method, run.observer) = (method, settings(1).observer);
        assert_eq!(resolve(&problem, &run), expected, "{method:?}");
    }
}

#[test]
fn a_resumed_run_names_the_engine_that_found_its_points() {
    for problem in &staged_systems()[2..4] {
        for (method, engine) in METHODS.into_iter().zip([Engine::Geometric, Engine::Groebner]) {
            let folder = tempfile::tempdir().unwrap();
            let mut settings = settings(1);
            settings.method = method;
            settings.options.checkpoint = Some(folder.path());
            while one_stage(problem, settings, folder.path()).0 == Err(Error::Cancelled) {}
            let mut context = Context::unobserved(1);
            slp_solver::resolve_with(problem, settings.options, &mut context).unwrap();
            assert_eq!(context.engines.engines(), [engine]);
        }
    }
}

#[test]
fn a_resumed_run_does_not_repeat_its_stages() {
    let (problem, folder) = (&staged_systems()[0], tempfile::tempdir().unwrap());
    let (mut equations, mut bits) = (Vec::new(), Vec::new());
    while let (Err(_), heard) = one_stage(problem, settings(1), folder.path()) {
        equations.extend(heard.iter().find_map(|progress| match progress {
            Progress::Intersecting { equation, .. } => Some(*equation),
            _ => None,
        }));
        bits.extend(heard.iter().find_map(|progress| match progress {
            Progress::Lifting { bits, .. } if *bits > 0 => Some(*bits),
            _ => None,
        }));
    }
    assert_eq!(equations, [1, 2, 3]);
    assert!(bits.len() > 3 && bits.is_sorted_by(|a, b| a < b), "{bits:?}");
}

#[test]
fn damage_and_other_systems_are_reported_and_leave_the_file_alone() {
    let (problem, folder) = (parse("x^2 = 2, y^2 = x"), tempfile::tempdir().unwrap());
    let (path, run) =
        (folder.path().join(FILE), |problem| one_stage(problem, settings(1), folder.path()).0);
    assert_eq!(run(&problem), Err(Error::Cancelled));
    let good = fs::read(&path).unwrap();
    let flipped = (0..good.len()).map(|at| {
        let mut bytes = good.clone();
        bytes[at] ^= 1 << (at % 8);
        bytes
    });
    for bytes in flipped.chain((0..good.len()).map(|length| good[..length].to_vec())) {
        fs::write(&path, &bytes).unwrap();
        assert!(matches!(run(&problem), Err(Error::Invalid(text)) if text.contains("damaged")));
        assert_eq!(fs::read(&path).unwrap(), bytes);
    }
    fs::write(&path, &good).unwrap();
    let others =
        ["x^2 = 3, y^2 = x", "x^2 = 2, y^2 != x", "x,y\n65521\nx^2 = 2, y^2 = x"].map(parse);
    for other in &others {
        assert!(matches!(run(other), Err(Error::Invalid(text)) if text.contains("another system")));
    }
    let rewritten = parse("x*x - 1 = 1, (y - 1)*(y + 1) = x - 1");
    assert_eq!(run(&rewritten), Err(Error::Cancelled));
}

#[test]
fn two_runs_cannot_share_a_checkpoint() {
    let (problem, folder) = (parse("x^2 = 2"), tempfile::tempdir().unwrap());
    let refusals = AtomicUsize::new(0);
    let observer = |_| {
        if refusals.fetch_add(1, Ordering::Relaxed) == 0 {
            let second = one_stage(&problem, settings(1), folder.path()).0;
            assert!(matches!(second, Err(Error::Invalid(text)) if text.contains("another run")));
        }
        ControlFlow::Continue(())
    };
    let mut first = Settings::new(1, &observer);
    first.options.checkpoint = Some(folder.path());
    resolve(&problem, &first).unwrap();
    assert!(refusals.into_inner() > 0);
}

#[test]
fn a_run_waits_for_the_lock_of_one_that_is_ending() {
    let (problem, folder) = (parse("x^2 = 2"), tempfile::tempdir().unwrap());
    let lock = fs::File::create(folder.path().join("rank-0.lock")).unwrap();
    lock.lock().unwrap();
    let ending = std::thread::spawn(move || {
        std::thread::sleep(std::time::Duration::from_millis(100));
        drop(lock);
    });
    assert_eq!(one_stage(&problem, settings(1), folder.path()).0, Err(Error::Cancelled));
    ending.join().unwrap();
}

#[test]
fn a_long_strand_goes_on_modulo_a_new_prime() {
    let problem = &parse("x,y\n0\nx^2 + 3^900*y - 17, y^2 - 7^700*x + 5^500");
    let (mut resumed, folder) = (settings(1), tempfile::tempdir().unwrap());
    let halfway = |progress| match progress {
        Progress::Lifting { bits: 3500.., .. } => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    };
    (resumed.observer, resumed.options.checkpoint) = (&halfway, Some(folder.path()));
    assert_eq!(resolve(problem, &resumed), Err(Error::Cancelled));
    let heard = one_stage(problem, settings(1), folder.path()).1;
    assert!(heard.iter().any(|progress| matches!(progress, Progress::Intersecting { .. })));
    resumed.observer = settings(1).observer;
    assert_eq!(resolve(problem, &resumed), resolve(problem, &settings(2)));
}

#[test]
fn evaluating_a_long_circuit_is_refused_before_it_takes_the_memory() {
    let terms = Vec::from_iter((0..=600).map(|k| format!("{}*x^{k}", 1 + k * k % 97)));
    let mut settings = settings(1);
    settings.memory_limit = Some(500_000);
    let outcome = resolve(&parse(&format!("x\n1073741827\n{}", terms.join("+"))), &settings);
    assert!(matches!(outcome, Err(Error::Limit(Limit::Memory { .. }))), "{outcome:?}");
}

#[test]
fn with_little_memory_several_primes_share_the_lifting() {
    let problem = &parse("a,b,c\n0\na^4 + 3^40*b*c - 17, b^4 - a*c + 7^30, c^4 + 29*a*b*c - 5^20");
    let expected = resolve(problem, &settings(1)).unwrap();
    let mut prime_counts = HashSet::new();
    for limit in (0..).map(|step| (4e7 * 0.8f64.powi(step)) as u64) {
        let primes = AtomicUsize::new(0);
        let observer = |progress| {
            let is_start = matches!(progress, Progress::Intersecting { equation: 1, .. });
            primes.fetch_add(is_start.into(), Ordering::Relaxed);
            ControlFlow::Continue(())
        };
        let mut settings = settings(1);
        (settings.observer, settings.memory_limit) = (&observer, Some(limit));
        match resolve(problem, &settings) {
            Ok(answer) => assert_eq!(answer, expected, "limit {limit}"),
            Err(error) => {
                assert!(matches!(error, Error::Limit(Limit::Memory { .. })));
                break;
            }
        }
        let count = primes.load(Ordering::Relaxed);
        if prime_counts.insert(count) && prime_counts.len() == 3 {
            assert_eq!(stage_by_stage(problem, settings).0, expected);
        }
    }
    assert!(prime_counts.len() >= 3, "{prime_counts:?}");
}

/// The files in `stored/` were written in format 1, and must stay as they are.
#[test]
fn stored_checkpoints_of_every_stage_resume() {
    let problem = parse(include_str!("stored/system.ms"));
    let expected = resolve(&problem, &settings(1)).unwrap();
    let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/solver/stored");
    let mut work = Vec::new();
    for stage in ["recursion", "modular", "multiple", "lifting", "answer"] {
        let (folder, reports) = (tempfile::tempdir().unwrap(), AtomicUsize::new(0));
        fs::copy(stored.join(format!("{stage}.checkpoint")), folder.path().join(FILE)).unwrap();
        let observer = |_| {
            reports.fetch_add(1, Ordering::Relaxed);
            ControlFlow::Continue(())
        };
        let mut settings = settings(1);
        (settings.observer, settings.options.checkpoint) = (&observer, Some(folder.path()));
        assert_eq!(resolve(&problem, &settings).as_ref(), Ok(&expected), "{stage}");
        work.push(reports.into_inner());
    }
    // Multiple points are lifted from the first prime, so the further ones in a file spare nothing.
    assert_eq!(work.remove(2), work[1]);
    assert!(work.is_sorted_by(|a, b| a > b), "later stages leave less to do: {work:?}");
}
