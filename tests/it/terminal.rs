//! The real binary on a pseudo-terminal.

use std::io::{Read, Write};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use crate::common::BINARY;

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

struct Session {
    master: Box<dyn MasterPty + Send>,
    child: Box<dyn Child + Send + Sync>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    terminal: vt100::Parser,
    modes_before: String,
    state: tempfile::TempDir,
    is_a_job: bool,
}

impl Drop for Session {
    /// A failed test leaves no endless run behind.
    fn drop(&mut self) {
        _ = self.child.kill();
    }
}

impl Session {
    fn start(arguments: &[&str], no_colour: &str) -> Self {
        let mut command = CommandBuilder::new(BINARY);
        command.args(arguments);
        command.env("NO_COLOR", no_colour);
        Self::of(command)
    }

    /// A script with job control, in which `$0` is the binary.
    fn script(lines: &str) -> Self {
        Self::of(CommandBuilder::from_argv(["sh", "-mc", lines, BINARY].map(Into::into).into()))
    }

    /// The binary as a shell's job, which the shell brings back when a line is typed. `signal` reaches the job.
    fn job(arguments: &str) -> Self {
        let mut session = Self::script(&format!(
            r#"sh -c 'echo $$ > "$XDG_STATE_HOME/pid"; exec "$0" {arguments}' "$0"; echo "at the prompt"; read line; fg > /dev/null"#
        ));
        session.is_a_job = true;
        session
    }

    fn of(mut command: CommandBuilder) -> Self {
        let state = tempfile::tempdir().unwrap();
        if command
            .get_env("XDG_STATE_HOME")
            .is_none_or(|home| Some(home) == std::env::var_os("XDG_STATE_HOME").as_deref())
        {
            command.env("XDG_STATE_HOME", state.path());
        }
        if command.get_env("TERM") == std::env::var_os("TERM").as_deref() {
            command.env("TERM", "xterm");
        }
        let pty =
            native_pty_system().openpty(PtySize { rows: 40, cols: 120, pixel_width: 0, pixel_height: 0 }).unwrap();
        let modes_before = format!("{:?}", pty.master.get_termios().unwrap().local_flags);
        let child = pty.slave.spawn_command(command).unwrap();
        let (mut reader, (sender, output)) = (pty.master.try_clone_reader().unwrap(), channel());
        std::thread::spawn(move || {
            let mut chunk = [0; 4096];
            while reader.read(&mut chunk).is_ok_and(|count| count > 0 && sender.send(chunk[..count].to_vec()).is_ok()) {
            }
        });
        let keyboard = pty.master.take_writer().unwrap();
        Self {
            master: pty.master,
            child,
            keyboard,
            output,
            terminal: vt100::Parser::new(40.try_into().unwrap(), 120.try_into().unwrap(), 0),
            modes_before,
            state,
            is_a_job: false,
        }
    }

    fn press(&mut self, keys: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
    }

    fn wait_until(&mut self, is_ready: impl Fn(&vt100::Screen) -> bool) {
        while !is_ready(self.terminal.screen()) {
            let chunk = self.output.recv_timeout(PATIENCE);
            self.terminal
                .process(&chunk.unwrap_or_else(|_| panic!("stuck at:\n{}", self.terminal.screen().contents())));
        }
    }

    fn wait_for(&mut self, text: &str) {
        self.wait_until(|screen| screen.contents().contains(text));
    }

    fn signal(&self, name: &str) {
        let kill = match self.is_a_job {
            true => format!("kill -{name} {}", std::fs::read_to_string(self.state.path().join("pid")).unwrap()),
            false => format!("kill -{name} {}", self.child.process_id().unwrap()),
        };
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    fn wait_for_a_sane_screen(&mut self) {
        self.wait_until(|s| {
            !s.alternate_screen() && !s.hide_cursor() && s.mouse_protocol_mode() == vt100::MouseProtocolMode::None
        });
    }

    fn wait_for_no_progress_bar(&mut self) {
        self.wait_until(|screen| screen.contents().trim().trim_end_matches("^C").is_empty());
    }

    /// Whether the process succeeded.
    fn ends_restored(mut self) -> bool {
        self.wait_for_a_sane_screen();
        let status = self.child.wait().unwrap();
        assert_eq!(format!("{:?}", self.master.get_termios().unwrap().local_flags), self.modes_before);
        status.success()
    }
}

#[test]
fn a_student_picks_steps_rewinds_plays_and_quits() {
    let mut session = Session::start(&[], "");
    session.wait_for("The path");
    assert!(session.terminal.screen().alternate_screen());
    session.press("/three doctors\r");
    session.wait_for("step 0/63");
    session.press(&"\x1b[C".repeat(8));
    session.wait_for("12 − 5.5 = 6.5");
    session.press("h");
    session.wait_for("step 7/63");
    session.press("+++++++ ");
    session.wait_for("step 63/63");
    session.press("q");
    assert!(session.ends_restored());
}

#[test]
fn a_long_jump_shows_progress_and_stops_at_a_key() {
    let mut session = Session::start(&["price-war", "--epsilon", "1e-8", "--max-steps", "99999999999"], "");
    session.wait_for("step 0/?");
    session.press("G");
    session.wait_for("Any key stops");
    session.press("x");
    session.wait_for("Stopped at step");
    session.press("\x03");
    assert!(session.ends_restored());
}

#[test]
fn a_load_that_never_ends_shows_its_time_and_stops_on_ctrl_c() {
    let folder = tempfile::tempdir().unwrap();
    let [file, pipe] = ["market.ron", "pipe"].map(|name| folder.path().join(name));
    std::fs::write(&file, include_str!("../../scenarios/auction.ron")).unwrap();
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let mut session = Session::start(&[file.to_str().unwrap()], "");
    session.wait_for("step 0/53");
    std::fs::rename(pipe, file).unwrap();
    session.wait_for("Ctrl-C quits");
    session.press("\x03");
    assert!(!session.ends_restored());
}

#[test]
fn a_what_if_is_applied_again_when_its_file_changes() {
    let folder = tempfile::tempdir().unwrap();
    let (file, text) = (folder.path().join("market.ron"), include_str!("../../scenarios/ascending-auction.ron"));
    std::fs::write(&file, text).unwrap();
    let mut session = Session::start(&[file.to_str().unwrap()], "");
    session.wait_for("step 0/");
    session.press(":whatif irp dev 1\r");
    session.wait_for("[irp dev 1]");
    std::fs::write(&file, text.replace("[10, 7]", "[777, 7]")).unwrap();
    session.wait_until(|screen| ["777", "[irp dev 1]"].iter().all(|text| screen.contents().contains(text)));
    std::fs::write(&file, text.replace("dev", "dan")).unwrap();
    session.wait_for("[irp dev 1, before the edit]");
    session.press("q");
    session.wait_for("Discard a what-if?");
    session.press("q");
    assert!(session.ends_restored());
}

#[test]
fn termination_restores_the_terminal() {
    let mut session = Session::start(&["auction"], "");
    session.wait_for("step 0/53");
    session.signal("TERM");
    assert!(!session.ends_restored());
}

#[test]
fn suspending_restores_the_terminal_and_resuming_redraws() {
    let mut session = Session::job("auction");
    session.wait_for("step 0/53");
    session.press("l\x1a");
    session.wait_for_a_sane_screen();
    session.wait_for("at the prompt");
    session.press("\r");
    session.wait_for("step 1/53");
    session.press("q");
    assert!(session.ends_restored());
}

#[test]
fn suspending_stops_the_script_that_started_it_too() {
    let mut session = Session::script(r#"sh -c '"$0" auction; true' "$0"; echo at the prompt; read line"#);
    session.wait_for("step 0/53");
    session.press("\x1a");
    session.wait_for("at the prompt");
    session.press("\r");
    assert!(session.ends_restored());
}

#[test]
fn a_background_job_leaves_the_screen_alone() {
    let job = format!(r#""$0" solve {} & sleep 1; kill $!; echo "ended""#, ENDLESS.join(" "));
    let mut session = Session::script(&job);
    session.wait_until(|screen| !screen.contents().trim().is_empty());
    assert!(!session.terminal.screen().contents().contains("at most"));
    session.wait_for("ended");
}

#[cfg(target_os = "linux")]
#[test]
fn a_signal_that_the_parent_ignores_stays_ignored() {
    let mut session = Session::script(r#"trap '' HUP; exec "$0" auction"#);
    session.wait_for("step 0/53");
    session.signal("HUP");
    session.press("l");
    session.wait_for("step 1/53");
    session.press("q");
    assert!(session.ends_restored());
}

const ENDLESS: [&str; 5] = ["price-war", "--epsilon", "1e-9", "--max-steps", "99999999999"];

#[test]
fn a_long_command_shows_a_bar_and_erases_it_on_ctrl_c() {
    for (command, more) in [("solve", &[][..]), ("diagnose", &[]), ("why", &["ana"]), ("screenshot", &["--keys", "G"])]
    {
        let mut session = Session::start(&[&[command][..], &ENDLESS, more].concat(), "");
        session.wait_until(|screen| !screen.contents().trim().is_empty());
        assert!(!session.terminal.screen().contents().contains("error"), "{command}");
        session.press("\x03");
        session.wait_for_no_progress_bar();
        assert!(!session.ends_restored());
    }
}

#[test]
fn a_bar_is_erased_while_suspended_and_on_termination() {
    let mut session = Session::job(&format!("solve {}", ENDLESS.join(" ")));
    session.wait_for("of at most 99,999,999,999");
    session.signal("TSTP");
    session.wait_until(|screen| !screen.contents().contains("of at most"));
    session.wait_for("at the prompt");
    session.press("\r");
    session.wait_for("of at most");
    session.signal("TERM");
    session.wait_until(|screen| !screen.contents().contains("of at most"));
    assert!(!session.ends_restored());
}

#[test]
fn without_colour_emphasis_remains() {
    let mut session = Session::start(&["auction"], "1");
    session.wait_for("step 0/53");
    session.press("ll");
    session.wait_for("does best");
    let screen = session.terminal.screen();
    let cells = || (0..40).flat_map(|row| (0..120).map(move |column| screen.cell(row, column).unwrap()));
    assert!(cells().all(|cell| cell.fgcolor() == vt100::Color::Default && cell.bgcolor() == vt100::Color::Default));
    assert!(cells().any(vt100::Cell::bold));
    session.press("q");
    assert!(session.ends_restored());
}

#[test]
fn a_changed_file_reloads_in_place_and_a_broken_one_keeps_the_old_run() {
    let folder = tempfile::tempdir().unwrap();
    let (path, text) = (folder.path().join("market.ron"), include_str!("../../scenarios/first-competition.ron"));
    std::fs::write(&path, text).unwrap();
    let mut session = Session::start(&[path.to_str().unwrap(), "--goto", "8"], "");
    session.wait_for("12 − 5.5 = 6.5");
    std::fs::write(&path, text.replace("(0, 12)", "(0, 14)")).unwrap();
    session.wait_for("14 − 5.5 = 8.5");
    std::fs::write(&path, text.replace("Transfer(base: (0, 12))", "Tranfser(base: (0, 12))")).unwrap();
    session.wait_for("did you mean \"Transfer\"");
    session.press("\x1b");
    session.wait_for("14 − 5.5 = 8.5");
    session.press("q");
    assert!(session.ends_restored());
}

#[test]
fn e_edits_a_copy_of_a_built_in_and_the_editor_has_the_keyboard() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("proposals.ron")).unwrap();
    let editor = r#"echo which name; read name; sed "s/Adam/$name/g" "$2" > new && mv new "$2""#;
    std::fs::write(folder.path().join("editor"), editor).unwrap();
    let mut command = CommandBuilder::from_argv([BINARY, "proposals", "--goto", "3"].map(Into::into).into());
    command.cwd(folder.path());
    command.env("VISUAL", "sh editor --wait");
    command.env("EDITOR", "false");
    let mut session = Session::of(command);
    session.wait_for("Adam proposes to Wendy");
    session.press("p");
    session.wait_for("Now showing: women propose");
    session.press(":12\re");
    session.wait_for("which name");
    session.press("Quentin\r");
    session.wait_for("Zoe proposes to Quentin");
    session.wait_for("Your copy is proposals-2.ron");
    session.press("e");
    session.wait_until(|screen| !screen.alternate_screen() && screen.contents().matches("which name").count() == 2);
    session.press("\x03");
    session.wait_for("The editor \"sh editor --wait\" failed");
    session.press("q");
    assert!(session.ends_restored());
    assert!(std::fs::read_to_string(folder.path().join("proposals-2.ron")).unwrap().contains("Quentin"));
}

#[test]
fn ctrl_z_with_no_shell_to_return_to_does_nothing() {
    let mut session = Session::start(&["auction"], "");
    session.wait_for("step 0/53");
    session.press("\x1al");
    session.wait_for("step 1/53");
    session.press("q");
    assert!(session.ends_restored());
}

#[test]
fn a_paste_is_text_and_never_keys() {
    let mut session = Session::start(&["auction"], "");
    session.wait_for("step 0/53");
    session.wait_until(vt100::Screen::bracketed_paste);
    session.press("\x1b[200~lllGq\x1b[201~l");
    session.wait_for("step 1/53");
    session.press(":\x1b[200~12\x1b[201~\r");
    session.wait_for("step 12/53");
    session.press("q");
    session.wait_until(|screen| !screen.bracketed_paste());
    assert!(session.ends_restored());
}

#[test]
fn no_key_is_lost_after_esc_or_in_a_long_burst() {
    let mut session = Session::start(&["auction"], "");
    session.wait_for("step 0/53");
    session.press("?");
    session.wait_for("The first ten keys");
    session.press("\x1bl");
    session.wait_for("step 1/53");
    session.press(&("lh".repeat(1500) + ":40\r"));
    session.wait_for("step 40/53");
    session.press("q");
    assert!(session.ends_restored());
}

#[test]
fn it_ends_when_the_terminal_closes_though_the_hangup_is_ignored() {
    let pty = native_pty_system().openpty(PtySize::default()).unwrap();
    let mut command =
        CommandBuilder::from_argv(["sh", "-c", r#"trap '' HUP; exec "$0" auction"#, BINARY].map(Into::into).into());
    command.env("TERM", "xterm");
    let mut child = pty.slave.spawn_command(command).unwrap();
    pty.master.try_clone_reader().unwrap().read_exact(&mut [0; 500]).unwrap();
    let (mut killer, (sender, ended)) = (child.clone_killer(), channel());
    drop(pty);
    std::thread::spawn(move || sender.send(child.wait().is_ok()));
    assert_eq!(ended.recv_timeout(PATIENCE).inspect_err(|_| _ = killer.kill()), Ok(true));
}

#[test]
fn a_dumb_terminal_gets_the_result_as_plain_text() {
    let mut command =
        CommandBuilder::from_argv(["sh", "-c", r#"TERM=dumb "$0" auction; echo ended"#, BINARY].map(Into::into).into());
    command.env_remove("NO_COLOR");
    let (session, mut bytes) = (Session::of(command), Vec::new());
    while !String::from_utf8_lossy(&bytes).contains("ended") {
        bytes.extend(session.output.recv_timeout(PATIENCE).unwrap());
    }
    assert!(String::from_utf8_lossy(&bytes).contains("status: stable") && !bytes.contains(&0x1b));
}

#[test]
fn reloading_follows_a_new_folder_and_a_new_link_and_never_falls_back_to_a_built_in() {
    let folder = tempfile::tempdir().unwrap();
    let [inner, link, other] = ["inner", "auction", "other.ron"].map(|name| folder.path().join(name));
    let market = |title: &str| format!(r#"Roommates(title: "{title}", agents: [])"#);
    let make =
        |title| std::fs::create_dir(&inner).and_then(|()| std::fs::write(inner.join("a.ron"), market(title))).unwrap();
    make("First");
    std::os::unix::fs::symlink(inner.join("a.ron"), &link).unwrap();
    let mut command = CommandBuilder::from_argv([BINARY, "auction"].map(Into::into).into());
    command.cwd(folder.path());
    let mut session = Session::of(command);
    session.wait_for(" First ·");
    std::fs::remove_dir_all(&inner).unwrap();
    make("Second");
    session.wait_for(" Second ·");
    std::fs::remove_file(&link).unwrap();
    session.wait_for("is gone");
    assert!(session.terminal.screen().contents().contains(" Second ·"));
    std::fs::write(&other, market("Third")).unwrap();
    std::os::unix::fs::symlink(&other, &link).unwrap();
    session.wait_for(" Third ·");
    std::fs::write(&other, market("Fourth")).unwrap();
    session.wait_for(" Fourth ·");
}

#[test]
fn a_finished_lesson_is_marked_and_a_bad_progress_file_costs_only_the_marks() {
    let folder = tempfile::tempdir().unwrap();
    let finish = |keys: &str, next: &str| {
        let mut command = CommandBuilder::from_argv([BINARY, "proposals"].map(Into::into).into());
        command.env("XDG_STATE_HOME", folder.path().join("state"));
        let mut session = Session::of(command);
        session.wait_for("Lesson 1:");
        session.press(keys);
        session.wait_for(next);
        session.press("q");
        assert!(session.ends_restored());
        crate::common::run_in(folder.path(), &["screenshot"], "").stdout
    };
    std::fs::write(folder.path().join("state"), "a file, where a folder should be").unwrap();
    assert!(finish("G", "L next lesson").contains("✓ 0 of"));
    std::fs::remove_file(folder.path().join("state")).unwrap();
    std::fs::create_dir_all(folder.path().join("state/matchstep")).unwrap();
    std::fs::write(folder.path().join("state/matchstep/finished"), b"shifts\n\xff\0admiss").unwrap();
    assert!(finish("L", "Lesson 2:").contains("✓ 1 of"));
    assert!(finish("G", "L next lesson").contains("✓ 2 of"));
}
