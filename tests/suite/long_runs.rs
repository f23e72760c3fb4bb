//! Checkpoints, and work on several ranks.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::time::Instant;

use rustix::process::{Pid, Signal, kill_process};
use tempfile::TempDir;

use crate::support::{printed, rasir};

/// Rounds of F4, primes and proofs, branches of a system, and items.
const JOB: &str = "
    def digest(G) { return [length(G), map(nmono, G), subst(G[length(G)-1], vars(G)[0], 2) % 1000003]; }
    def slow(N) { sleep(30); print(N); return N^2; }
    F = katsura(7)$
    digest(nd_f4(cyclic(7), vars(cyclic(7)), 31991, 0));
    digest(groebner(F, vars(F)));
    length(cgs([a*x^2+b*y+c, c*y^2+d*x, a*x*y-b], [x,y]));
    primadec([x^2*y*(z^2-2), x*y^2*(x-z), (x*y-z)^2*z], [x,y,z]);
    digest(rur(katsura(5), vars(katsura(5)))[2]);
    pmap(slow, [1,2,3,4,5,6,7,8]);";

struct Job(TempDir);

impl Job {
    fn new(script: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("job.rr"), script).unwrap();
        Self(folder)
    }

    fn plain(&self) -> String {
        printed(&rasir(self.0.path()).args(["job.rr", "--threads", "1"]).output().unwrap())
    }

    fn saving(&self, every: &str) -> Command {
        let mut command = rasir(self.0.path());
        command.args([
            "job.rr",
            "--threads",
            "1",
            "--checkpoint",
            "saved",
            "--checkpoint-every",
            every,
        ]);
        command
    }

    /// Runs it by `launcher`, which is followed by the program and the `flags`.
    fn under(&self, launcher: &[&str], flags: &[&str]) -> Output {
        let mut command = Command::new(launcher[0]);
        command
            .args(&launcher[1..])
            .args([env!("CARGO_BIN_EXE_rasir"), "job.rr", "--threads", "1"])
            .args(flags);
        command.current_dir(self.0.path()).stdin(Stdio::null()).output().unwrap()
    }

    fn files(&self) -> Vec<PathBuf> {
        let entries = fs::read_dir(self.0.path().join("saved")).into_iter().flatten();
        let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
        files.sort();
        files
    }
}

fn said(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into_owned()
}

#[test]
fn no_kill_and_no_damage_changes_the_answer() {
    let (job, start, mut random) = (Job::new(JOB), Instant::now(), fastrand::Rng::with_seed(23));
    let (answer, whole) = (job.plain(), start.elapsed());
    for _ in 0..3 {
        for _ in 0..6 {
            let mut child =
                job.saving("0.02").stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
            std::thread::sleep(whole.mul_f64(random.f64() / 3.0));
            child.kill().and_then(|()| child.wait()).unwrap();
            for file in job.files().iter().filter(|_| random.u8(..5) == 0).collect::<Vec<_>>() {
                let mut bytes = fs::read(file).unwrap();
                let at = random.usize(..=bytes.len());
                match bytes.get_mut(at).filter(|_| random.bool()) {
                    Some(byte) => *byte ^= 1,
                    None => bytes.truncate(at),
                }
                fs::write(file, bytes).unwrap();
            }
        }
        assert_eq!(printed(&job.saving("0.02").output().unwrap()), answer);
        fs::remove_dir_all(job.0.path().join("saved")).unwrap();
    }
}

#[test]
fn sigterm_saves_what_is_done_and_that_is_not_done_again() {
    let script = r#"def item(N) {
            if (N == 3 && !access("go")) { output("waiting"); sleep(100000); }
            if (N == 2) fprintf(open_file("log", "a"), "%a", N);
            return dcurrenttime();
        }
        Start = dcurrenttime()$ Times = pmap(item, [1,2,3])$ [Times[0] < Start, Times[1] < Start, Times[2] < Start];"#;
    let job = Job::new(script);
    let mut child = job.saving("1000").spawn().unwrap();
    while !job.0.path().join("waiting").exists() {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::yield_now();
    }
    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(143));
    // Work is known by its input, wherever it stands in the script.
    fs::write(
        job.0.path().join("job.rr"),
        format!("Other = new_name$ output(\"go\")$ output()$ {script}"),
    )
    .unwrap();
    assert_eq!(printed(&job.saving("1000").output().unwrap()), "[1,0,0]");
    // An item that has written a file is done again.
    assert_eq!(fs::read_to_string(job.0.path().join("log")).unwrap(), "22");
}

#[test]
fn changed_code_or_data_is_not_taken_for_the_old() {
    let job = Job::new("");
    for (before, answer) in [
        ("A = 1$ def g(N) { return N; }", "[3]"),
        ("A = 2$ def g(N) { return N; }", "[4]"),
        ("A = 2$ def g(N) { return -N; }", "[0]"),
    ] {
        let script = format!("extern A$ {before} def f(N) {{ return A+g(N); }} pmap(f, [2]);");
        fs::write(job.0.path().join("job.rr"), script).unwrap();
        assert_eq!(printed(&job.saving("60").output().unwrap()), answer);
    }
}

#[test]
fn files_that_cannot_be_used_are_named_and_left() {
    let (job, stored) = (Job::new("1;"), include_bytes!("../data/version1.checkpoint"));
    let (saved, mut newer) = (job.0.path().join("saved"), *stored);
    newer[8] = 9;
    fs::create_dir(&saved).unwrap();
    for (name, bytes) in
        [("good", &stored[..]), ("cut", &stored[..30]), ("newer", &newer), ("notes", b"hello")]
    {
        fs::write(saved.join(name), bytes).unwrap();
    }
    let said = said(&job.saving("60").output().unwrap());
    for part in [
        "cut is not used: it is cut short",
        "format version 9",
        "notes is not used: it is no checkpoint",
    ] {
        assert!(said.contains(part), "{said}");
    }
    assert!(!said.contains("good") && job.files().len() == 4);
}

/// The folder holds a script and the checkpoints of its run by release 0.1.0, which printed `2`, `[0]` and `[1]`.
#[test]
fn results_that_a_later_release_corrects_are_not_replayed() {
    let released = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/release-0.1.0");
    let job = Job::new(&fs::read_to_string(released.join("job.rr")).unwrap());
    let saved = job.0.path().join("saved");
    fs::create_dir(&saved).unwrap();
    for path in fs::read_dir(released).unwrap().map(|entry| entry.unwrap().path()) {
        if path.extension().is_some_and(|extension| extension == "checkpoint") {
            fs::copy(&path, saved.join(path.file_name().unwrap())).unwrap();
        }
    }
    assert_eq!(job.files().len(), 2);
    let output = job.saving("0").output().unwrap();
    assert_eq!(printed(&output).lines().collect::<Vec<_>>(), ["1", "[2]", "[2*x-1]"]);
    assert!(!said(&output).contains("warning"), "{}", said(&output));
}

#[test]
fn a_full_disk_is_only_warned_of() {
    let job = Job::new("map(nmono, pmap(pow, [x+y+1], 60));");
    let output =
        job.under(&["sh", "-c", "ulimit -f 1 && exec \"$@\"", "sh"], &["--checkpoint", "saved"]);
    assert_eq!(printed(&output), "[1891]");
    assert!(said(&output).contains("warning: cannot write a checkpoint") && job.files().is_empty());
}

#[test]
fn a_finished_call_leaves_its_result_alone() {
    let job = Job::new("length(nd_f4(cyclic(7), vars(cyclic(7)), 31991, 0));");
    let both = [(); 2].map(|()| {
        job.saving("0.02").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    });
    for output in both.map(|child| child.wait_with_output().unwrap()) {
        assert_eq!((printed(&output), said(&output)), ("209".into(), String::new()));
    }
    assert_eq!(printed(&job.saving("0.02").output().unwrap()), "209");
    assert!(job.files().len() <= 2 && job.files().iter().map(Path::new).all(Path::is_file));
}

/// The ranks run in a network namespace that holds only the loopback interface.
#[cfg(feature = "mpi")]
fn on_ranks(job: &Job, ranks: &str, flags: &[&str]) -> Output {
    let isolated = ["unshare", "--net", "sh", "-c", "ip link set lo up && exec \"$@\"", "sh"];
    let mpiexec = [
        "mpiexec",
        "-launcher",
        "fork",
        "-hosts",
        "127.0.0.1",
        "-localhost",
        "127.0.0.1",
        "-n",
        ranks,
    ];
    job.under(&[&isolated[..], &mpiexec].concat(), flags)
}

#[cfg(feature = "mpi")]
#[test]
fn three_ranks_print_what_one_process_does() {
    let job = Job::new(JOB);
    assert_eq!(printed(&on_ranks(&job, "3", &[])), job.plain());
    let job = Job::new(
        r#"def who(N) {
            fprintf(open_file(rtostr(N), "w"), "here");
            while (!access("0") || !access("1") || !access("2")) sleep(5);
            return getpid();
        }
        P = qsort(pmap(who, [0,1,2]))$ P[0] < P[1] && P[1] < P[2];"#,
    );
    assert_eq!(printed(&on_ranks(&job, "3", &[])), "1");
}

#[cfg(feature = "mpi")]
#[test]
fn a_dead_rank_ends_the_job_which_resumes_on_other_ranks() {
    let job = Job::new(
        r#"def item(N) {
            if (N == 6 && !access("died")) { output("died"); sleep(300); shell("kill -9 "+rtostr(getpid())); }
            sleep(40);
            return N!;
        }
        pmap(item, [1,2,3,4,5,6]);"#,
    );
    let flags = ["--checkpoint", "saved", "--checkpoint-every", "0.02"];
    assert!(!on_ranks(&job, "3", &flags).status.success() && !job.files().is_empty());
    assert_eq!(printed(&on_ranks(&job, "2", &flags)), "[1,2,6,24,120,720]");
}
