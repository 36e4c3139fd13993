//! Serves `pkg/` on loopback, as a static host would.

use std::fs;
use std::io::{self, BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::path::{Component, Path};

use anyhow::{Result, anyhow};

use crate::shell::{root, say};

pub fn serve(port: u16) -> Result<()> {
    let listener = TcpListener::bind(("127.0.0.1", port))
        .map_err(|error| anyhow!("can't listen on port {port} ({error}); choose another with --port"))?;
    say(&format!("Foothold is at http://{}/ (Ctrl-C stops it)", listener.local_addr()?));
    answer_requests(&listener, &root().join("pkg"));
    Ok(())
}

/// Each connection has a thread of its own: browsers open spare ones and leave them idle, which can starve a pool.
fn answer_requests(listener: &TcpListener, folder: &Path) {
    std::thread::scope(|scope| {
        for stream in listener.incoming().flatten() {
            // A browser that hangs up is no reason to stop serving.
            scope.spawn(move || drop(answer(&stream, folder)));
        }
    });
}

fn answer(mut stream: &TcpStream, folder: &Path) -> io::Result<()> {
    let head: Vec<String> =
        BufReader::new(stream).lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
    let Some(target) = head.first().and_then(|request| request.split(' ').nth(1)) else { return Ok(()) };
    let path = target.split('?').next().unwrap_or_default().trim_start_matches('/');
    let path = Path::new(if path.is_empty() { "index.html" } else { path });
    let stays_inside = path.components().all(|part| matches!(part, Component::Normal(_)));
    let body = stays_inside.then(|| fs::read(folder.join(path)).ok()).flatten();
    let (status, body) = body.map_or(("404 Not Found", Vec::new()), |body| ("200 OK", body));
    let headers = format!(
        "Content-Type: {}\r\nContent-Length: {}\r\nConnection: close",
        content_type(path),
        body.len()
    );
    stream.write_all(format!("HTTP/1.1 {status}\r\n{headers}\r\n\r\n").as_bytes())?;
    stream.write_all(&body)
}

fn content_type(path: &Path) -> &'static str {
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("html") => "text/html; charset=utf-8",
        Some("js") => "text/javascript",
        Some("css") => "text/css",
        Some("wasm") => "application/wasm",
        Some("json") => "application/json",
        Some("svg") => "image/svg+xml",
        _ => "application/octet-stream",
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;
    use std::net::SocketAddr;
    use std::time::Duration;

    use super::*;

    fn serve_styles() -> SocketAddr {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = listener.local_addr().unwrap();
        std::thread::spawn(move || answer_requests(&listener, &root().join("styles")));
        address
    }

    fn ask(mut stream: &TcpStream, path: &str) -> String {
        let mut response = String::new();
        stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        write!(stream, "GET {path} HTTP/1.0\r\n\r\n").unwrap();
        stream.read_to_string(&mut response).unwrap();
        response
    }

    #[test]
    fn idle_connections_hold_up_no_other() {
        let address = serve_styles();
        let streams: Vec<TcpStream> = (0..16).map(|_| TcpStream::connect(address).unwrap()).collect();
        assert!(streams.iter().rev().all(|stream| ask(stream, "/base.css").contains(" 200 ")));
    }

    #[test]
    fn serves_its_folder_and_nothing_above_it() {
        let address = serve_styles();
        let get = |path: &str| ask(&TcpStream::connect(address).unwrap(), path);
        let found = get("/base.css?fresh");
        assert!(
            found.contains(" 200 ") && found.contains("text/css") && found.contains("--leader"),
            "{found}"
        );
        for path in ["/missing.css", "/../index.html"] {
            assert!(get(path).lines().next().unwrap().contains(" 404 "), "{path}");
        }
    }
}
