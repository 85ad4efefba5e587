//! Files as people save them, and disks and pipes as they fail.

use rustix::pty;
use std::fs::{self, Permissions};
use std::io::{BufRead, BufReader};
use std::os::unix::fs::{PermissionsExt, symlink};
use tempfile::TempDir;
use tfae_tests::{Ran, finish, programs, shell};

const UNTIDY: &str = "val a=1;a";
const TIDY: &str = "val a = 1;\na\n";

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &[u8])]) -> Folder {
        let folder = tempfile::tempdir().unwrap();
        for (name, contents) in files {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap())
                .and_then(|()| fs::write(path, contents))
                .unwrap();
        }
        Folder(folder)
    }

    /// Runs a shell script here, in which `tfae` is the binary.
    fn run(&self, script: &str) -> Ran {
        finish(
            shell(&format!("tfae() {{ \"$0\" \"$@\"; }}; {script}")).current_dir(self.0.path()),
            b"",
        )
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }
}

#[test]
fn unicode_encodings_are_read_alike_and_kept() {
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.chars().flat_map(|it| u32::from(it).to_le_bytes()).collect(),
    ];
    for encode in encodings {
        for mark in ["", "\u{FEFF}"] {
            let folder =
                Folder::with(&[("a.flang", &encode(&format!("{mark}let a=\"과😀\";\r\nsize a")))]);
            assert_eq!(
                folder.run("tfae check a.flang && tfae run a.flang && tfae fmt a.flang").stdout,
                "a.flang: Integer\n7: Integer\n"
            );
            assert_eq!(
                folder.read("a.flang"),
                encode(&format!("{mark}let a = \"과😀\";\r\nsize a\r\n"))
            );
        }
    }
}

#[test]
fn a_legacy_code_page_is_fine_in_comments_and_named_elsewhere() {
    let cp949: &[u8] = b"\xB0\xFA\xC1\xA6 \x8C\x63";
    let windows_1252: &[u8] = b"caf\xE9 \x81\x93";
    for legacy in [cp949, windows_1252] {
        let in_string = [b"size  \"", legacy, b"\""].concat();
        let folder = Folder::with(&[
            ("a.tfae", &[b"// ", legacy, b"\n1+2"].concat()),
            ("b.flang", &in_string),
        ]);
        assert_eq!(folder.run("tfae run a.tfae && tfae fmt a.tfae").stdout, "3: Number\n");
        assert_eq!(folder.read("a.tfae"), [b"// ", legacy, b"\n1 + 2\n"].concat());
        for command in ["check", "run", "fmt"] {
            let refused = folder.run(&format!("tfae {command} b.flang"));
            assert!(refused.code == 2 && refused.stderr.contains("not UTF-8"), "{refused:?}");
        }
        assert_eq!(folder.read("b.flang"), in_string);
    }
}

#[test]
fn odd_names_of_files_and_folders_work() {
    let folder = Folder::with(&[("[hw 1]/과제.v2/-a b.TRFAE", b"1<2"), ("[hw 1]/notes.txt", b"?")]);
    let ran = folder.run("tfae fmt . && tfae check '[hw 1]' && cd */*2 && tfae run ./-*");
    assert_eq!(ran.stdout, "[hw 1]/과제.v2/-a b.TRFAE: Boolean\ntrue: Boolean\n");
}

#[test]
fn what_cannot_be_read_gets_one_line_and_the_rest_is_checked() {
    let folder =
        Folder::with(&[("in/binary.tfae", b"\x7FELF\x02\x01\0\0\xFF"), ("in/z.tfae", b"1")]);
    symlink("..", folder.0.path().join("in/cycle")).unwrap();
    symlink("self.tfae", folder.0.path().join("in/self.tfae")).unwrap();
    let ran = folder.run("tfae check missing.tfae .");
    assert_eq!((ran.code, ran.stdout.as_str()), (2, "./in/z.tfae: Number\n"));
    let named: Vec<_> = ran.stderr.lines().map(|line| line.split(": ").nth(1).unwrap()).collect();
    assert_eq!(named.len(), 4, "{named:?}");
    for name in ["missing.tfae", "./in/binary.tfae", "./in/cycle", "./in/self.tfae"] {
        assert!(named.contains(&name), "{named:?}");
    }
}

#[test]
fn an_endless_input_is_refused_without_being_read_to_its_end() {
    let refused = Folder::with(&[]).run("yes | tfae check -");
    assert!(refused.code == 2 && refused.stderr.contains("larger than 16 MiB"), "{refused:?}");
}

#[test]
fn fmt_leaves_a_syntax_error_alone_and_check_only_lists() {
    let folder = Folder::with(&[
        ("a.tfae", b"val a=;a"),
        ("b.tfae", UNTIDY.as_bytes()),
        ("c.tfae", TIDY.as_bytes()),
    ]);
    let listed = folder.run("tfae fmt --check b.tfae c.tfae");
    assert_eq!(
        (listed.code, listed.stdout.as_str(), folder.read("b.tfae")),
        (1, "b.tfae\n", UNTIDY.into())
    );
    assert_eq!(folder.run("tfae fmt .").code, 1);
    assert_eq!((folder.read("a.tfae"), folder.read("b.tfae")), (b"val a=;a".into(), TIDY.into()));
}

#[test]
fn fmt_keeps_permissions_and_links() {
    let folder = Folder::with(&[
        ("a", UNTIDY.as_bytes()),
        ("b", UNTIDY.as_bytes()),
        ("c.tfae", UNTIDY.as_bytes()),
    ]);
    let path = |name| folder.0.path().join(name);
    fs::set_permissions(path("a"), Permissions::from_mode(0o750)).unwrap();
    fs::set_permissions(path("c.tfae"), Permissions::from_mode(0o444)).unwrap();
    let ran = folder.run("ln -s a soft.tfae && ln b hard.tfae && tfae fmt .");
    assert!(
        ran.code == 2 && ran.stderr.contains("c.tfae: left as it was: the file is read-only"),
        "{ran:?}"
    );
    assert_eq!(
        ["a", "b", "c.tfae"].map(|name| folder.read(name)),
        [TIDY, TIDY, UNTIDY].map(Vec::from)
    );
    assert!(path("soft.tfae").is_symlink());
    assert_eq!(fs::metadata(path("a")).unwrap().permissions().mode() & 0o777, 0o750);
}

#[test]
fn fmt_on_a_full_disk_keeps_the_old_text_and_leaves_no_litter() {
    let text = programs::chain("tfae", 100).replace(" => ", "=>");
    let folder = Folder::with(&[("a.tfae", text.as_bytes())]);
    // A cap on the size of files fails a write as a full disk does.
    let ran = folder.run("trap '' XFSZ; ulimit -f 1; tfae fmt a.tfae");
    assert!(ran.code == 2 && ran.stderr.contains("left as it was"), "{ran:?}");
    assert_eq!(
        (folder.read("a.tfae"), folder.run("ls -A").stdout),
        (text.into(), "a.tfae\n".into())
    );
}

#[test]
fn output_into_a_closed_pipe_stops_quietly() {
    let folder = Folder::with(&[
        ("errors.tfae", ("val _ = y;\n".repeat(3_000) + "1").as_bytes()),
        ("long.tfae", programs::chain("tfae", 3_000).as_bytes()),
        ("endless.flang", b"fun f (u : Unit) -> Unit = { print \"y\\n\"; f u }; f Unit"),
    ]);
    for command in [
        "check errors.tfae",
        "run endless.flang",
        "fmt - < long.tfae",
        "derive long.tfae",
        "explain",
    ] {
        let ran = folder.run(&format!("tfae {command} | head -1"));
        assert_eq!((ran.stdout.lines().count(), ran.stderr.as_str()), (1, ""), "{command}");
    }
}

#[test]
fn colour_is_for_terminals_that_want_it() {
    let on_terminal = |no_colour: &str| {
        let screen = pty::openpt(pty::OpenptFlags::RDWR | pty::OpenptFlags::NOCTTY).unwrap();
        pty::grantpt(&screen).and_then(|()| pty::unlockpt(&screen)).unwrap();
        let terminal = pty::ptsname(&screen, []).unwrap().into_string().unwrap();
        Folder::with(&[]).run(&format!("NO_COLOR={no_colour} \"$0\" check -e y > {terminal}"));
        BufReader::new(fs::File::from(screen)).lines().next().unwrap().unwrap()
    };
    assert!(on_terminal("").starts_with('\x1B'));
    assert!(on_terminal("1").starts_with("error[E201]"));
    assert!(Folder::with(&[]).run("tfae check -e y").stdout.starts_with("error[E201]"));
}

#[test]
fn a_walk_skips_hidden_files_and_a_pattern_is_expanded() {
    let folder = Folder::with(&[("a.tfae", b"1"), ("._a.tfae", b"\0\x05"), ("b.flang", b"wrong")]);
    assert_eq!(folder.run("ln -s nobody@nowhere '.#a.tfae'; tfae check '*.tfae'").code, 0);
    assert_eq!(folder.run("rm b.flang; tfae check .").code, 0);
    assert_eq!(folder.run("tfae check '*.stfae'").code, 2);
}

#[test]
#[cfg(target_os = "linux")]
fn fmt_keeps_an_acl_and_extended_attributes() {
    use rustix::fs::{XattrFlags, getxattr, setxattr};
    // A version, then: the owner, user 4242, the group, the mask and the others.
    let entries = [(1, 6, !0), (2, 6, 4242), (4, 0, !0), (16, 6, !0), (32, 0, !0)];
    let entry = |(tag, rights, id): (u8, u8, u32)| [[tag, 0, rights, 0], id.to_le_bytes()].concat();
    let acl = [vec![2, 0, 0, 0], entries.map(entry).concat()].concat();
    let folder = Folder::with(&[("a.tfae", UNTIDY.as_bytes())]);
    let path = folder.0.path().join("a.tfae");
    let attributes = [("system.posix_acl_access", &acl[..]), ("user.course", b"PL")];
    attributes
        .iter()
        .for_each(|(name, value)| setxattr(&path, *name, value, XattrFlags::empty()).unwrap());
    assert_eq!((folder.run("tfae fmt a.tfae").code, folder.read("a.tfae")), (0, TIDY.into()));
    for (name, value) in attributes {
        let mut kept = [0; 64];
        let length = getxattr(&path, name, &mut kept).unwrap();
        assert_eq!(&kept[..length], value);
    }
}
