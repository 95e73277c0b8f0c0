//! Gets one file from a server.

use std::io::Read;
use std::sync::Arc;
use std::time::Duration;

use jiff::Timestamp;
use ureq::tls::{RootCerts, TlsConfig};

use crate::error::{Error, Problem};

/// Ten times the largest file of any set.
const MOST_BYTES: u64 = 64 << 20;
/// How often a busy server is asked for one file.
const ATTEMPTS: u32 = 4;
const LONGEST_WAIT: Duration = Duration::from_secs(60);
/// How long a server may send nothing.
pub(super) const LONGEST_SILENCE: Duration = Duration::from_secs(30);

pub(super) enum Answer {
    File(Vec<u8>),
    /// The status is 404, or the 403 with which a store such as S3 hides which files it has.
    Absent(u16),
}

pub(super) struct Client<'a> {
    agent: ureq::Agent,
    sleep: &'a dyn Fn(Duration),
}

impl<'a> Client<'a> {
    /// A client that trusts the system's root certificates, and waits by calling `sleep`.
    pub(super) fn new(
        server: &str,
        longest_silence: Duration,
        sleep: &'a dyn Fn(Duration),
    ) -> Result<Self, Error> {
        let address = server
            .parse::<ureq::http::Uri>()
            .ok()
            .filter(|address| matches!(address.scheme_str(), Some("http" | "https")));
        let address = address.ok_or_else(|| {
            Error::InvalidSetting(
                Problem::new(server, "the mirror is no web address")
                    .help("give one that starts with http:// or https://"),
            )
        })?;
        let local = matches!(address.host(), Some("localhost" | "127.0.0.1" | "[::1]"));
        #[allow(
            deprecated,
            reason = "ring lacks only post-quantum secrecy, which public files with pinned checksums do not need"
        )]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let settings = ureq::Agent::config_builder()
            .tls_config(
                TlsConfig::builder()
                    .unversioned_rustls_crypto_provider(provider)
                    .root_certs(RootCerts::PlatformVerifier)
                    .build(),
            )
            .proxy(ureq::Proxy::try_from_env().filter(|_| !local))
            .http_status_as_error(false)
            .timeout_connect(Some(Duration::from_secs(20)))
            .timeout_per_read(Some(longest_silence))
            .timeout_recv_response(Some(Duration::from_secs(30)))
            .timeout_recv_body(Some(Duration::from_secs(600)));
        Ok(Self { agent: settings.build().into(), sleep })
    }

    /// A busy server is asked again after the time that it names, or else after 1, 2 and 4 seconds.
    pub(super) fn get(&self, url: &str) -> Result<Answer, Error> {
        let mut attempt = 1;
        loop {
            let response = self.agent.get(url).call();
            let response =
                response.map_err(|error| failed(url, format!("the download failed: {error}")))?;
            let status = response.status().as_u16();
            match status {
                200..300 => return contents(url, response.into_body()).map(Answer::File),
                403 | 404 => return Ok(Answer::Absent(status)),
                429 | 500..600 => {}
                _ => return Err(failed(url, format!("the server answered with status {status}"))),
            }
            let asked = response.headers().get("retry-after");
            let wait = asked
                .and_then(|value| retry_after(value.to_str().ok()?, Timestamp::now()))
                .unwrap_or(Duration::from_secs(1 << (attempt - 1)));
            let busy = |detail: String| {
                let state = if status == 429 { "limits requests" } else { "is out of service" };
                Err(failed(url, format!("the server {state} (status {status}), {detail}")))
            };
            if wait > LONGEST_WAIT {
                return busy(format!("and asks for a wait of {} seconds", wait.as_secs()));
            } else if attempt == ATTEMPTS {
                return busy(format!("and was tried {ATTEMPTS} times"));
            }
            (self.sleep)(wait);
            attempt += 1;
        }
    }
}

/// The wait that a `Retry-After` header asks for, in seconds or until a date.
fn retry_after(value: &str, now: Timestamp) -> Option<Duration> {
    value.parse().map(Duration::from_secs).ok().or_else(|| {
        let date = jiff::fmt::rfc2822::DateTimeParser::new().parse_timestamp(value).ok()?;
        Some(date.duration_since(now).try_into().unwrap_or_default())
    })
}

fn contents(url: &str, body: ureq::Body) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    match body.into_reader().take(MOST_BYTES + 1).read_to_end(&mut bytes) {
        Err(error) => Err(failed(
            url,
            format!("the download was cut off after {} bytes: {error}", bytes.len()),
        )),
        Ok(size) if size as u64 > MOST_BYTES => {
            Err(failed(url, format!("the server sent over {} MiB", MOST_BYTES >> 20)))
        }
        Ok(_) => Ok(bytes),
    }
}

pub(super) fn failed(url: &str, cause: String) -> Error {
    Error::Download(
        Problem::new(url, cause).help(
            "nothing of this file was kept; fetch again, or give another server with --mirror",
        ),
    )
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;
    use std::io::{BufRead, BufReader, Write};
    use std::net::TcpListener;

    use super::*;

    const FILE: &str = "200 OK\r\nContent-Length: 6\r\n\r\nprices";

    fn refusal(status: u16, header: &str) -> String {
        format!("{status} X\r\n{header}Content-Length: 0\r\n\r\n")
    }

    /// The file or error, and the seconds of each wait, from a server on this machine that gives
    /// `answers` in turn. It leaves it to the client to hang up.
    fn get(answers: Vec<String>, silence: Duration) -> (Result<Vec<u8>, String>, Vec<u64>) {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        std::thread::spawn(move || {
            for answer in answers {
                let mut stream = listener.accept().unwrap().0;
                BufReader::new(&stream).lines().find(|line| line.as_ref().unwrap().is_empty());
                let answer = answer.replacen("\r\n", "\r\nConnection: close\r\n", 1);
                stream.write_all(format!("HTTP/1.1 {answer}").as_bytes()).unwrap();
                stream.read_to_end(&mut Vec::new()).ok();
            }
        });
        let waits = RefCell::new(Vec::new());
        let sleep = |wait: Duration| waits.borrow_mut().push(wait.as_secs());
        let outcome = match Client::new(&url, silence, &sleep).unwrap().get(&url) {
            Ok(Answer::File(bytes)) => Ok(bytes),
            Ok(Answer::Absent(status)) => Err(status.to_string()),
            Err(error) => Err(error.to_string()),
        };
        (outcome, waits.take())
    }

    #[test]
    fn a_busy_server_is_asked_again_when_it_says() {
        let answers = vec![
            refusal(503, "Retry-After: 17\r\n"),
            refusal(502, ""),
            refusal(429, "Retry-After: Sun, 06 Nov 1994 08:49:37 GMT\r\n"),
            FILE.to_owned(),
        ];
        assert_eq!(get(answers, LONGEST_SILENCE), (Ok(b"prices".to_vec()), vec![17, 2, 0]));
        let now = "1994-11-06T08:49:00Z".parse().unwrap();
        assert_eq!(
            retry_after("Sun, 06 Nov 1994 08:49:37 GMT", now),
            Some(Duration::from_secs(37))
        );
    }

    #[test]
    fn patience_has_an_end() {
        for (answers, cause, waits) in [
            (vec![refusal(500, "Retry-After: soon\r\n"); 4], "tried 4 times", vec![1, 2, 4]),
            (vec![refusal(429, "Retry-After: 3600\r\n")], "a wait of 3600 seconds", vec![]),
            (vec![refusal(401, "")], "status 401", vec![]),
        ] {
            let (outcome, waited) = get(answers, LONGEST_SILENCE);
            assert!(outcome.as_ref().is_err_and(|error| error.contains(cause)), "{outcome:?}");
            assert_eq!(waited, waits);
        }
    }

    #[test]
    fn a_stalled_download_is_given_up() {
        let error = get(vec![FILE.replace("prices", "pri")], Duration::from_millis(300)).0;
        let error = error.unwrap_err();
        assert!(error.contains("timeout") && error.contains("read"), "{error}");
    }
}
