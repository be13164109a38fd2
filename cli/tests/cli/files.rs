//! A file appears whole or not at all, and the input stays.

use std::fs::{self, File};
use std::process::Stdio;

use crate::scratch::{Scratch, succeeded, text, wave};

#[test]
fn a_failed_run_changes_nothing() {
    let scratch = Scratch::with("wave.txt", text(&wave()));
    scratch.run("fit wave.txt --points 5 --gamma 0.5 -o wave.json");
    scratch.write("old.svg", "old");
    fs::create_dir(scratch.path("folder.dxf")).unwrap();
    let names = scratch.names();
    scratch.fails(
        "fit wave.txt -o old.svg -o new.json --points 3 --tolerance 1e-6",
        1,
        "tolerance",
    );
    scratch.fails("fit wave.txt -o old.svg -o nowhere/new.json", 1, "folder");
    scratch.fails("fit wave.txt -o old.svg -o folder.dxf", 1, "not a file");
    // The picture can be drawn, but the second file fails.
    scratch.fails("convert wave.json -o old.svg -o new.step --tolerance 1e-30", 1, "new.step");
    assert_eq!((scratch.names(), &*scratch.read("old.svg")), (names.clone(), "old"));
    scratch.run("convert wave.json -o old.svg");
    assert!(scratch.names() == names && scratch.read("old.svg").ends_with("</svg>\n"));
}

#[test]
fn the_input_is_never_overwritten() {
    let scratch = Scratch::with("in.svg", text(&wave()));
    fs::hard_link(scratch.path("in.svg"), scratch.path("hard.svg")).unwrap();
    for name in ["in.svg", "./in.svg", "hard.svg"] {
        scratch.fails(&format!("fit in.svg -o {name}"), 2, "input");
    }
    let mut redirected = scratch.command("fit - -o in.svg");
    redirected.stdin(File::open(scratch.path("in.svg")).unwrap());
    assert_eq!(redirected.output().unwrap().status.code(), Some(2));
    assert_eq!(scratch.read("in.svg"), text(&wave()));
}

#[cfg(unix)]
#[test]
fn links_and_permissions_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let scratch = Scratch::with("wave.txt", text(&wave()));
    let mode = |name| fs::metadata(scratch.path(name)).unwrap().permissions().mode() & 0o777;
    scratch.write("real.json", "old");
    fs::set_permissions(scratch.path("real.json"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("real.json", scratch.path("link.json")).unwrap();
    symlink("wave.txt", scratch.path("input.json")).unwrap();
    scratch.run("fit wave.txt --points 4 -o link.json -o new.json");
    assert_eq!(scratch.read("real.json"), scratch.read("new.json"));
    assert_eq!((mode("real.json"), mode("new.json")), (0o640, mode("wave.txt")));
    scratch.fails("fit wave.txt -o input.json", 2, "input");
}

#[cfg(target_os = "linux")]
#[test]
fn a_run_that_is_stopped_while_it_writes_leaves_nothing() {
    use std::os::unix::process::ExitStatusExt;
    let scratch = Scratch::with("wave.txt", text(&wave()));
    scratch.run("fit wave.txt --points 4 -o wave.json");
    let names = scratch.names();
    for (name, number) in [("-INT", 2), ("-KILL", 9)] {
        let mut child =
            scratch.command("eval wave.json --count 2000000 -o table.csv").spawn().unwrap();
        let is_writing = || {
            let open = fs::read_dir(format!("/proc/{}/fd", child.id())).unwrap().flatten();
            let mut files = open.filter_map(|entry| {
                fs::metadata(entry.path()).ok().zip(fs::read_link(entry.path()).ok())
            });
            files.any(|(file, path)| path.starts_with(scratch.path("")) && file.len() > 10_000)
        };
        while !is_writing() {
            assert_eq!(scratch.names(), names, "it ended before it could be stopped");
        }
        succeeded(
            std::process::Command::new("kill")
                .args([name, &child.id().to_string()])
                .output()
                .unwrap(),
        );
        assert_eq!(
            (child.wait().unwrap().signal(), scratch.names()),
            (Some(number), names.clone())
        );
    }
}

#[test]
fn a_file_past_the_limit_is_not_read() {
    let scratch = Scratch::with("huge.txt", "");
    File::create(scratch.path("huge.txt")).unwrap().set_len(1_000_000_001).unwrap();
    scratch.fails("fit huge.txt", 1, "the limit is 1000000000");
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let scratch = Scratch::with("wave.txt", text(&wave()));
    scratch.run("fit wave.txt --points 4 -o wave.json");
    let mut command = scratch.command("eval wave.json --count 100000");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    succeeded(child.wait_with_output().unwrap());
}
