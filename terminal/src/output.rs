//! Output and exit status.

use std::fmt;
use std::io::{self, BufWriter, StdoutLock, Write};
use std::process::ExitCode;

use clap::ValueEnum;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    /// One JSON object a line
    Json,
}

/// How a command ended. The exit statuses are 0, 1 and 2, in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Fine,
    Errors,
    CouldNotRun,
}

/// Why a command could not run.
pub struct Failure(pub String);

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Failure(error.to_string())
    }
}

/// Standard output. Once its reader has gone, what is written is dropped, so the exit status still tells the truth.
pub struct Output {
    stdout: BufWriter<StdoutLock<'static>>,
    is_closed: bool,
}

impl Output {
    /// Whether there is no use in writing more.
    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    /// Writes a value as one line of JSON.
    pub fn json(&mut self, value: &impl serde::Serialize) -> io::Result<()> {
        serde_json::to_writer(&mut *self, value)?;
        self.write_all(b"\n")
    }

    fn unless_closed(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        if self.is_closed {
            return Ok(());
        }
        match write(&mut self.stdout) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.is_closed = true,
            other => other?,
        }
        Ok(())
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.unless_closed(|stdout| stdout.write_all(bytes))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.unless_closed(|stdout| stdout.flush())
    }
}

/// Runs a command, and turns how it ended into an exit status.
pub fn run(command: impl FnOnce(&mut Output) -> Result<Status, Failure>) -> ExitCode {
    let mut out = Output { stdout: BufWriter::with_capacity(1 << 16, io::stdout().lock()), is_closed: false };
    let result = command(&mut out);
    let status = match out.flush().map_err(Failure::from).and(result) {
        Ok(status) => status,
        Err(Failure(message)) => {
            note(format_args!("error: {message}"));
            Status::CouldNotRun
        }
    };
    ExitCode::from(status as u8)
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub fn note(message: fmt::Arguments) {
    _ = writeln!(io::stderr(), "{message}");
}
