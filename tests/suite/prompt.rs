//! The prompt, through a real pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;
use std::process::{Child, Command};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{Winsize, tcsetwinsize};

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

struct Terminal {
    child: Child,
    keyboard: File,
    screen: Receiver<Vec<u8>>,
    unread: String,
}

impl Terminal {
    fn open(folder: &Path, configure: impl FnOnce(&mut Command) -> &mut Command) -> Self {
        let master =
            openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
        grantpt(&master).and_then(|()| unlockpt(&master)).unwrap();
        tcsetwinsize(&master, Winsize { ws_row: 40, ws_col: 120, ws_xpixel: 0, ws_ypixel: 0 })
            .unwrap();
        let name = ptsname(&master, Vec::new()).unwrap().into_string().unwrap();
        let flags =
            rustix::fs::OFlags::RDWR | rustix::fs::OFlags::NOCTTY | rustix::fs::OFlags::CLOEXEC;
        let slave = || rustix::fs::open(&name, flags, rustix::fs::Mode::empty()).unwrap();
        let mut command = crate::support::rasir(folder);
        command
            .env("TERM", "xterm")
            .env("NO_COLOR", "1")
            .env("RASIR_HISTORY", folder.join("history"));
        let child =
            configure(command.stdin(slave()).stdout(slave()).stderr(slave())).spawn().unwrap();
        let (keyboard, (sender, screen)) = (File::from(master), channel());
        let mut display = keyboard.try_clone().unwrap();
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(length @ 1..) = display.read(&mut buffer) {
                drop(sender.send(buffer[..length].to_vec()));
            }
        });
        Self { child, keyboard, screen, unread: String::new() }
    }

    fn at_prompt(folder: &Path) -> Self {
        let mut terminal = Self::open(folder, |command| command);
        terminal.expect("[0] ");
        terminal
    }

    fn send(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    /// Waits for `text`, and returns what came before it.
    #[track_caller]
    fn expect(&mut self, text: &str) -> String {
        loop {
            if let Some(at) = self.unread.find(text) {
                return self.unread.drain(..at + text.len()).collect();
            }
            let Ok(bytes) = self.screen.recv_timeout(PATIENCE) else {
                panic!("no {text:?} in {:?}", self.unread);
            };
            self.unread += &String::from_utf8_lossy(&bytes);
        }
    }

    /// Types `keys`, and waits for `answer` and then for the editor to be ready again.
    #[track_caller]
    fn ask(&mut self, keys: &str, answer: &str) -> String {
        self.send(keys).expect(answer) + &self.expect("\x1b[?2004h")
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        drop(self.child.kill().and_then(|()| self.child.wait()));
    }
}

#[test]
fn statements_continue_until_they_are_complete() {
    let folder = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::at_prompt(folder.path());
    terminal.ask("A = 6*7\r", "end with ;");
    terminal.ask(";\r", "42\r\n");
    terminal.expect("[1] ");
    terminal.ask("def f(X) {\r  return X+A+1; }\rif (0) 1;\relse print(f(99));\r", "100\r\n");
    terminal.ask("\x1b[200~#define K 111\nB = K$\n2*B;\x1b[201~\r", "222\r\n");
    terminal.ask("1/0;\r", "division by zero");
    terminal.ask("3*K+A;\r", "375\r\n");
    assert!(terminal.send("quit\r").child.wait().unwrap().success());
}

#[test]
fn history_is_kept_and_searchable() {
    let folder = tempfile::tempdir().unwrap();
    Terminal::at_prompt(folder.path()).ask("1234*2;\r5*5;\r", "25\r\n");
    Terminal::at_prompt(folder.path()).ask("\x12123\r", "2468\r\n");
}

#[test]
fn the_history_of_the_first_release_is_recalled() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("history"), include_bytes!("../data/version1.history"))
        .unwrap();
    let mut terminal = Terminal::at_prompt(folder.path());
    terminal.ask("\x12123\r", "2468\r\n");
    terminal.ask("\x12twice\rtwice(4321);\r", "8642\r\n");
    terminal.ask("\x12\"a\r", "\na\\b\r\n");
}

#[test]
fn names_options_and_files_are_completed() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("setup.rr"),
        "Width = 77$ module geo; localf area; def area() { return 88; } endmodule;",
    )
    .unwrap();
    let mut terminal = Terminal::at_prompt(folder.path());
    terminal.ask("load(\"setu\t\")$ Width*2;\r", "154\r\n");
    terminal.ask("Wid\t+geo.a\t();\r", "165\r\n");
    terminal.ask("ptoz\t(6*x|f\t1);\r", "[x,6]\r\n");
    terminal.send("nd_f4([x], ").expect("nd_f4(f, ");
}

#[test]
fn help_is_at_hand() {
    let folder = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::at_prompt(folder.path());
    assert!(terminal.ask("?ptozp\r", "-3*x+2").contains("factor="));
    let chapters = terminal.ask("help\r", "apropos(");
    assert!(
        chapters.contains("Chapters:\r\n  Gröbner bases") && chapters.lines().count() < 24,
        "{chapters}"
    );
    terminal.ask("?Gröbner\r", "leading_term");
    terminal.ask("apropos(\"leading term\")$\r", "leading_monomial");
    terminal.ask("apropos(\"division\")$\r", "The division algorithm");
    terminal.ask("apropos(\"Groebner\")$\r", "nd_f4");
}

#[test]
fn interrupting_keeps_the_variables() {
    let folder = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::at_prompt(folder.path());
    terminal.send("A = 41$ while (1) I++;\r").expect("computing (");
    kill_process(Pid::from_child(&terminal.child), Signal::INT).unwrap();
    terminal.ask("", "interrupted");
    terminal.ask("unfinished(\x03", "");
    terminal.ask("A+1;\r", "42\r\n");
}

#[test]
fn no_interrupt_of_a_computation_ends_the_session() {
    let folder = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::at_prompt(folder.path());
    for _ in 0..100 {
        terminal.send("print(111*5)$ while (1) I++;\r").expect("555");
        kill_process(Pid::from_child(&terminal.child), Signal::INT).unwrap();
        terminal.ask("", "interrupted");
    }
}

#[test]
fn a_runaway_computation_meets_the_memory_limit() {
    let folder = tempfile::tempdir().unwrap();
    let mut terminal =
        Terminal::open(folder.path(), |command| command.args(["--max-memory", "100M"]));
    terminal.expect("[0] ");
    terminal.ask("A = 41$ def f() { for (L = []; ; ) L = cons(1,L); } f();\r", "more than 100 MiB");
    terminal.ask("sleep(100)$ A+1;\r", "42\r\n");
}

#[test]
fn huge_results_are_shortened() {
    let folder = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::at_prompt(folder.path());
    assert!(terminal.ask("10^20000;\r", "print(@@)$ shows everything").len() < 3000);
    terminal.ask("print(@@)$\r", &"0".repeat(20000));
}

#[test]
fn colour_is_on_unless_declined() {
    let folder = tempfile::tempdir().unwrap();
    let mut coloured = Terminal::open(folder.path(), |command| command.env_remove("NO_COLOR"));
    coloured.expect("[0] ");
    coloured.send("while (1)").expect("\x1b[35mwhile");
    coloured.expect("\x1b[1;4m(");
    assert!(!Terminal::at_prompt(folder.path()).ask("while (1/0);\r", "^^^").contains("m\x1b"));
}

#[test]
fn colour_follows_each_stream_and_an_empty_no_color_is_none() {
    let folder = tempfile::tempdir().unwrap();
    let file = |name| File::create(folder.path().join(name)).unwrap();
    let code = ["-e", "staircase([x,y], [x,y], lex)$ 1/0;"];
    Terminal::open(folder.path(), |command| {
        command.env("NO_COLOR", "").args(code).stdout(file("out"))
    })
    .expect("\x1b[1;31merror:");
    let mut terminal = Terminal::open(folder.path(), |command| {
        command.env_remove("NO_COLOR").args(code).stderr(file("err"))
    });
    terminal.expect("\x1b[38;5;");
    terminal.child.wait().unwrap();
    for (name, part) in [("out", "1 | @ #"), ("err", "error: division by zero")] {
        let text = std::fs::read_to_string(folder.path().join(name)).unwrap();
        assert!(text.contains(part) && !text.contains('\x1b'), "{text}");
    }
}

#[test]
fn results_that_know_their_ring_are_shown_for_reading() {
    let folder = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::at_prompt(folder.path());
    terminal.ask("groebner([z*x+y^2-3, z^2], [x,y,z]);\r", "[z^2,\r\n y^2+x*z-3]\r\n");
    terminal.ask("print(@@)$\r", "[z^2,z*x+y^2-3]\r\n");
    terminal.ask("fctr(2*y^2-2*x*y^2);\r", "\n-2*y^2*(x-1)\r\n");
    terminal.ask("cgs([a*y*x-1], [x,y]);\r", "a != 0 | a*x*y-1");
}

#[test]
fn stepping_wraps_at_words_and_goes_back_without_running_again() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("a.rr"),
        format!("/* {}*/\nN = 1000+N+N;\n/* Second. */\n2*N;\n", "elimination ".repeat(12)),
    )
    .unwrap();
    let mut terminal = Terminal::open(folder.path(), |command| command.args(["--step", "a.rr"]));
    terminal.ask("", "elimination\r\n   elimination");
    terminal.ask("\r", "Second.");
    terminal.ask("b\r", "N;\r\n1000\r\n");
    terminal.ask("\r", "Second.");
    terminal.ask("\r", "2000\r\n");
}

#[test]
fn stepping_waits_for_enter() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.rr"), "/* A product. */\n11*B;\n").unwrap();
    let mut terminal = Terminal::open(folder.path(), |command| command.args(["--step", "a.rr"]));
    terminal.ask("", "A product.");
    terminal.ask("B = 3*4;\r", "12\r\n");
    terminal.ask("\r", "132\r\n");
}
