//! Checkpoints, memory limits and MPI, through the command.

use std::fs;
use std::process::Command;
use std::thread::sleep;
use std::time::Duration;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tempfile::TempDir;

use super::command::slp;
use crate::process::{Outcome, SLP, command, run, start};

/// Six random quadrics, as text and in a file, with 64 solutions.
fn quadrics() -> (String, TempDir, impl Fn(&str) -> String) {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut quadric = |_| {
        let pairs = (0..6).flat_map(|i| (0..=i).map(move |j| (i, j)));
        let terms =
            pairs.map(|(i, j)| format!("{}*x{i}*(x{j} + 1) + ", rng.random_range(1..1 << 24)));
        terms.collect::<String>() + "1\n"
    };
    let (text, folder) = ((0..6).map(&mut quadric).collect::<String>(), TempDir::new().unwrap());
    let root = folder.path().to_str().unwrap().to_owned();
    fs::write(folder.path().join("system.ms"), &text).unwrap();
    (text, folder, move |name: &str| format!("{root}/{name}"))
}

/// Runs `slp solve` at the end of another command.
fn through(launcher: &[&str], arguments: &[&str], input: &str) -> Outcome {
    let mut command = Command::new(launcher[0]);
    command.args(&launcher[1..]).args([SLP, "solve"]).args(arguments);
    // Containers often run the tests as root.
    command.env("OMPI_ALLOW_RUN_AS_ROOT", "1").env("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1");
    run(&mut command, input)
}

#[test]
fn a_run_that_is_killed_at_random_moments_prints_the_same_bytes() {
    let (_, _folder, path) = quadrics();
    let (system, output) = (path("system.ms"), path("answer.json"));
    let (mut rng, mut resumed) = (ChaCha8Rng::seed_from_u64(2), 0);
    for method in ["geometric", "auto"] {
        let expected = slp(&[&system, "--json", "--method", method], "").stdout;
        assert!(expected.contains("\"degrees\": [64]"));
        let state = path(method);
        for round in 0.. {
            let threads = rng.random_range(1..=3).to_string();
            let flags =
                ["--json", "--method", method, "--threads", &threads, "--checkpoint", &state];
            resumed += usize::from(fs::exists(format!("{state}/rank-0.checkpoint")).unwrap());
            let mut child = start(command(["solve", &system, "-o", &output]).args(flags));
            // The waits grow, so that the run ends on a machine of any speed.
            sleep(Duration::from_secs_f64(rng.random_range(0.002..0.01) * 1.15f64.powi(round)));
            child.kill().unwrap();
            let status = child.wait().unwrap();
            assert!(status.success() || status.code().is_none(), "{status}");
            assert!(fs::read_to_string(&output).ok().is_none_or(|text| text == expected));
            if status.success() {
                break;
            }
        }
        fs::remove_file(&output).unwrap();
    }
    assert!(resumed >= 2);
}

#[test]
fn a_full_disk_leaves_the_last_checkpoint_and_the_old_answer() {
    let (_, _folder, path) = quadrics();
    let (system, state, output) = (path("system.ms"), path("state"), path("answer.json"));
    let small_disk = ["sh", "-c", "ulimit -f 64; exec \"$@\"", "sh"];
    let arguments = [&*system, "--json", "--checkpoint", &state];
    let failed = through(&small_disk, &arguments, "");
    assert_eq!((failed.status, failed.stdout.as_str()), (1, ""));
    assert!(failed.stderr.contains("cannot save the checkpoint"), "{}", failed.stderr);
    let mut names =
        Vec::from_iter(fs::read_dir(&state).unwrap().map(|entry| entry.unwrap().file_name()));
    names.sort();
    assert_eq!(names, ["rank-0.checkpoint", "rank-0.lock"]);
    assert_eq!(slp(&arguments, "").stdout, slp(&arguments[..2], "").stdout);

    fs::write(&output, "old").unwrap();
    let failed = through(&small_disk, &[&arguments[..], &["-o", &output]].concat(), "");
    assert_eq!((failed.status, fs::read_to_string(&output).unwrap().as_str()), (1, "old"));

    let other = slp(&["-", "--checkpoint", &state], "x^2 = 2");
    assert_eq!((other.status, other.stdout.as_str()), (2, ""));
    assert!(other.stderr.contains("another system"));
}

#[test]
fn a_memory_limit_is_kept_or_reported() {
    let (text, ..) = quadrics();
    let limited = |size| slp(&["-", "--json", "--no-real", "--memory-limit", size], &text);
    let expected = limited("1 TiB").stdout;
    assert!(!expected.is_empty());
    assert_eq!(limited("3.5MB").stdout, expected);
    let refused = limited("100k");
    assert_eq!((refused.status, refused.stdout.as_str()), (3, ""));
    assert!(refused.stderr.contains("100 kB"), "{}", refused.stderr);
    for size in ["4096", "0G", "-1G", "4X", "G", "nanG", ""] {
        assert_eq!(limited(size).status, 2, "{size}");
    }
}

#[cfg(feature = "mpi")]
fn two_ranks<'a>(rest: &[&'a str]) -> Vec<&'a str> {
    let launcher = "mpirun --oversubscribe --timeout 200 -n 2 \
        --mca btl self,tcp --mca btl_tcp_if_include lo --mca pml ob1";
    launcher.split(' ').chain(rest.iter().copied()).collect()
}

#[cfg(feature = "mpi")]
#[test]
fn two_ranks_give_the_answer_of_one() {
    let launcher = two_ranks(&[]);
    let (text, _folder, path) = quadrics();
    for input in [&text, "(x^2 - 3^50)^2, y^2 = x", "x, y\n65521\nx^2 = 2, y^2 = x"] {
        let (one, two) =
            (slp(&["-", "--json"], input), through(&launcher, &["-", "--json"], input));
        assert_eq!((two.status, two.stdout), (0, one.stdout), "{}", two.stderr);
    }
    let state = path("state");
    assert_eq!(through(&launcher, &["-", "--checkpoint", &state], &text).status, 0);
    assert!(fs::exists(format!("{state}/rank-1.checkpoint")).unwrap());

    for (arguments, input, status) in [
        (&["-"][..], "x +", 2),
        (&["missing.ms"], "", 2),
        (&["-", "--memory-limit", "100k"], &text, 3),
    ] {
        let failed = through(&launcher, arguments, input);
        assert_eq!((failed.status, failed.stderr.matches("error: ").count()), (status, 1));
    }
}

/// The launcher is told to let the others run on, as Slurm's does by default.
#[cfg(feature = "mpi")]
#[test]
fn one_of_two_ranks_that_fails_alone_ends_the_other() {
    let (text, ..) = quadrics();
    for (rank, flags, status, cause) in [
        (0, "--eliminant x0^2", 2, "--eliminant"),
        (0, "-o /dev/full", 1, "cannot write"),
        (1, "--threads 2000", 3, "rank 1: "),
        (1, "--memory-limit 1k", 3, "1 kB"),
    ] {
        let script =
            format!("[ $OMPI_COMM_WORLD_RANK = {rank} ] && exec \"$@\" {flags}; exec \"$@\"");
        let lenient = ["--mca", "orte_abort_on_non_zero_status", "0", "sh", "-c", &script, "sh"];
        let failed = through(&two_ranks(&lenient), &["-"], &text);
        assert!(failed.status == status && failed.stderr.contains(cause), "{}", failed.stderr);
    }
}
