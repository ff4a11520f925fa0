//! A real server process on this computer, which ends when its owner does.

use crate::deploy::ServerKit;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};

pub struct LocalServer {
    /// It ends when its input is closed, which the system sees to even if this process is killed.
    process: Child,
    pub address: String,
}

impl LocalServer {
    /// Starts `program serve` on the loopback, and waits until it listens.
    pub fn start(program: &Path, kit: &ServerKit) -> io::Result<Self> {
        let file = tempfile::Builder::new().prefix("cipherloop-").suffix(".gain").tempfile()?;
        let mut writer: BufWriter<&File> = BufWriter::new(file.as_file());
        kit.write(&mut writer)?;
        writer.flush()?;

        let mut command = Command::new(program);
        command.arg("serve").arg(file.path()).args(["--listen", "127.0.0.1:0", "--until-input-ends"]);
        #[cfg(windows)]
        {
            const CREATE_NO_WINDOW: u32 = 0x0800_0000;
            std::os::windows::process::CommandExt::creation_flags(&mut command, CREATE_NO_WINDOW);
        }
        let process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        let mut server = Self { process, address: String::new() };
        server.address = server.await_address()?;
        Ok(server)
    }

    fn await_address(&mut self) -> io::Result<String> {
        let mut line = String::new();
        if let Some(output) = &mut self.process.stdout {
            BufReader::new(output).read_line(&mut line)?;
        }
        if let Some(address) = line.strip_prefix("listening on ") {
            return Ok(address.trim().to_owned());
        }
        let mut cause = String::new();
        self.process.kill()?;
        if let Some(errors) = &mut self.process.stderr {
            errors.read_to_string(&mut cause)?;
        }
        Err(io::Error::other(format!("it ended before it listened. {}", cause.trim())))
    }

    #[cfg(feature = "gui")]
    pub fn process_id(&self) -> u32 {
        self.process.id()
    }
}

impl Drop for LocalServer {
    fn drop(&mut self) {
        // Either fails only if the process has gone already.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
