//! A command replaces or removes only files that an earlier run wrote, and never an input.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

use super::{netkin, simulated};

const RECORD: &str = ".netkin-record.json";
const ALIGN: &str = "align a.tsv.gz b.tsv.gz --similarity similarity.tsv --out .";
const MIRROR: &str = "mirror a.tsv.gz --genes 30 --known 0.3 --out .";
const SIMULATE: &str = "simulate --genes 60 --seed 5 --out .";

/// Everything under `folder` by its path, with the bytes of the files.
fn tree(folder: &Path) -> BTreeMap<String, Option<Vec<u8>>> {
    let mut found = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if entry.path().is_dir() {
            found.extend(tree(&entry.path()).into_iter().map(|(inner, bytes)| (format!("{name}/{inner}"), bytes)));
        }
        found.insert(name, fs::read(entry.path()).ok());
    }
    found
}

fn succeed(folder: &Path, arguments: &str) -> String {
    let (status, log) = netkin(folder, arguments);
    assert_eq!(status, 0, "{log}");
    log
}

#[track_caller]
fn assert_refused(folder: &Path, arguments: &str, clash: &str) {
    let before = tree(folder);
    let (status, log) = netkin(folder, arguments);
    assert!(status == 1 && log.contains(clash) && log.contains("--out"), "{log}");
    assert_eq!(log.lines().count(), 1, "the refusal comes before any stage of the run: {log}");
    assert!(tree(folder) == before);
}

fn start(folder: &Path, arguments: &str) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_netkin"));
    command.current_dir(folder).args(arguments.split(' ')).stderr(Stdio::null()).spawn().unwrap()
}

fn append_line(path: &Path) {
    File::options().append(true).open(path).unwrap().write_all(b"a remark\n").unwrap();
}

#[test]
fn the_users_own_files_stay_and_are_in_the_way_only_if_their_names_are_needed() {
    let folder = simulated("--kind binary");
    let own = ["results.xlsx", "report.html", "candidates.tsv", "functions.tsv", "mirror.svg", "figures"];
    own.iter().for_each(|name| fs::write(folder.path().join(name), "my own").unwrap());
    assert_refused(folder.path(), ALIGN, "candidates.tsv, which is not known");
    assert_refused(folder.path(), MIRROR, "mirror.svg, which is not known");

    for _ in 0..2 {
        succeed(folder.path(), &format!("{ALIGN} --preset paper"));
        assert!(own.iter().all(|name| fs::read(folder.path().join(name)).unwrap() == b"my own"));
    }
    for clash in ["results.xlsx, which", "report.html, which", "figures, which is not a folder"] {
        assert_refused(folder.path(), &format!("{ALIGN} --preset paper --report"), clash);
    }

    let empty = TempDir::new().unwrap();
    fs::write(empty.path().join("similarity.tsv"), "TP53\tTrp53\n").unwrap();
    assert_refused(empty.path(), SIMULATE, "similarity.tsv, which is not known");
}

#[test]
fn an_input_stays_even_if_an_earlier_run_wrote_it() {
    let folder = simulated("--kind binary");
    succeed(folder.path(), &format!("{ALIGN} --report"));
    let network = fs::read(folder.path().join("network.graphml")).unwrap();
    let again = "align figures/../network.graphml b.tsv.gz --preset paper --global --out .";
    assert_refused(folder.path(), &format!("{again} --report"), "network.graphml, which is one of its inputs");
    let as_list = "align a.tsv.gz b.tsv.gz --similarity ./alignment.tsv --out .";
    assert_refused(folder.path(), as_list, "alignment.tsv, which is one of its inputs");

    succeed(folder.path(), again);
    assert!(fs::read(folder.path().join("network.graphml")).unwrap() == network);
    assert!(!folder.path().join("report.html").exists() && !folder.path().join("figures").exists());
}

#[test]
fn a_file_that_the_user_has_changed_is_neither_replaced_nor_removed() {
    let folder = simulated("--kind binary");
    succeed(folder.path(), &format!("{ALIGN} --report"));
    append_line(&folder.path().join("clusters.tsv"));
    let log = succeed(folder.path(), ALIGN);
    assert!(log.contains("clusters.tsv is no part of this result") && log.contains("report.html belonged"), "{log}");
    assert_refused(folder.path(), &format!("{ALIGN} --report"), "clusters.tsv, which has been changed");
    append_line(&folder.path().join("truth.tsv"));
    assert_refused(folder.path(), SIMULATE, "truth.tsv, which has been changed");
    append_line(&folder.path().join(RECORD));
    assert_refused(folder.path(), ALIGN, "record of Netkin's files cannot be read");
}

#[test]
fn without_a_record_every_file_is_the_users() {
    let folder = simulated("--kind binary");
    succeed(folder.path(), ALIGN);
    fs::remove_file(folder.path().join(RECORD)).unwrap();
    assert_refused(folder.path(), ALIGN, "alignment.tsv, which is not known");
}

#[test]
fn runs_into_one_folder_leave_the_whole_result_of_one_of_them() {
    let folder = TempDir::new().unwrap();
    let run = |seed: u32, out: &str| start(folder.path(), &format!("simulate --genes 60 --seed {seed} --out {out}"));
    let alone = |seed: u32| {
        assert!(run(seed, "alone").wait().unwrap().success());
        tree(&folder.path().join("alone"))
    };
    let whole = [1, 2, 3, 4].map(alone);
    for _ in 0..10 {
        for mut child in [1, 2, 3, 4].map(|seed| run(seed, "together")) {
            assert!(child.wait().unwrap().success());
        }
        assert!(whole.contains(&tree(&folder.path().join("together"))));
    }
}

#[cfg(unix)]
mod interrupted {
    use std::os::unix::process::ExitStatusExt;

    use nix::sys::signal::{Signal, kill};
    use nix::sys::wait::{WaitPidFlag, WaitStatus, waitpid};
    use nix::unistd::Pid;

    use super::*;

    const RUN: &str = "simulate --genes 2000 --out .";

    /// Repeats a run until it is caught while it writes, and sends it `signal` there.
    fn signal_while_writing(folder: &Path, signal: Signal) {
        let is_writing = || folder.join(".netkin-writing").exists();
        for _ in 0..200 {
            let mut child = start(folder, RUN);
            let id = Pid::from_raw(child.id().try_into().unwrap());
            while child.try_wait().unwrap().is_none() {
                if !is_writing() {
                    continue;
                }
                kill(id, Signal::SIGSTOP).unwrap();
                let WaitStatus::Stopped(..) = waitpid(id, Some(WaitPidFlag::WUNTRACED)).unwrap() else { break };
                let is_caught = is_writing();
                if is_caught {
                    kill(id, signal).unwrap();
                }
                kill(id, Signal::SIGCONT).unwrap();
                if is_caught {
                    return assert_eq!(child.wait().unwrap().signal(), Some(signal as i32));
                }
            }
        }
        panic!("no run was caught while it wrote");
    }

    #[test]
    fn ctrl_c_leaves_a_whole_result_and_the_next_run_clears_up_after_a_killed_one() {
        let alone = TempDir::new().unwrap();
        succeed(alone.path(), RUN);
        for signal in [Signal::SIGINT, Signal::SIGTERM, Signal::SIGKILL] {
            let folder = simulated("--seed 2");
            signal_while_writing(folder.path(), signal);
            if signal == Signal::SIGKILL {
                succeed(folder.path(), RUN);
            }
            assert!(tree(folder.path()) == tree(alone.path()), "{signal}");
        }
    }
}
