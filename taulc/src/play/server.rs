//! The playground's HTTP server. It listens on loopback, and answers only its own page.

use super::{MAX_BYTES, Playground};
use anyhow::{Result, anyhow};
use serde_json::json;
use std::io::Read;
use std::net::Ipv4Addr;
use tiny_http::{Header, Method, Request, Response};

const ASSETS: &[(&str, &str, &str)] = &[
    ("/", "text/html", include_str!("assets/index.html")),
    ("/page.css", "text/css", include_str!("assets/page.css")),
    ("/rails.css", "text/css", crate::diagram::STYLE),
    ("/page.js", "text/javascript", include_str!("assets/page.js")),
    ("/editor.js", "text/javascript", include_str!("assets/editor.js")),
    ("/views.js", "text/javascript", include_str!("assets/views.js")),
];

const HEADERS: &[(&str, &str)] = &[
    (
        "Content-Security-Policy",
        "default-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    ("Cross-Origin-Resource-Policy", "same-origin"),
    ("X-Content-Type-Options", "nosniff"),
    ("Cache-Control", "no-store"),
];

/// A status, a media type and a body.
type Reply = (u16, &'static str, String);

pub struct Server {
    http: tiny_http::Server,
    port: u16,
}

impl Server {
    pub fn bind(port: u16) -> Result<Server> {
        let http = tiny_http::Server::http((Ipv4Addr::LOCALHOST, port));
        let http = http.map_err(|error| anyhow!("cannot listen on port {port}: {error}"))?;
        Ok(Server { port: http.server_addr().to_ip().map_or(port, |address| address.port()), http })
    }

    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}/", self.port)
    }

    pub fn serve(&self, mut playground: Playground) {
        for mut request in self.http.incoming_requests() {
            let (status, media_type, body) = self.reply(&mut request, &mut playground);
            let media_type = format!("{media_type}; charset=utf-8");
            let headers = HEADERS.iter().copied().chain([("Content-Type", &*media_type)]);
            let headers = headers.filter_map(|(name, value)| Header::from_bytes(name, value).ok());
            // A page that has gone away needs no answer.
            _ = request
                .respond(headers.fold(Response::from_data(body).with_status_code(status), Response::with_header));
        }
    }

    fn reply(&self, request: &mut Request, playground: &mut Playground) -> Reply {
        let refuse = |status, reason: &str| (status, "application/json", json!({"error": reason}).to_string());
        if !self.is_from_own_page(request) {
            return refuse(403, "the playground answers only its own page");
        }
        let path = request.url().split('?').next().unwrap_or_default().to_owned();
        if let Some(&(_, media_type, text)) = ASSETS.iter().find(|asset| asset.0 == path) {
            return (200, media_type, text.to_owned());
        }
        let Some(action) = path.strip_prefix("/api/") else { return refuse(404, "there is no such page") };
        // Another site cannot send JSON without asking first, and is never told that it may.
        let is_json =
            header(request, "Content-Type").is_some_and(|media_type| media_type.starts_with("application/json"));
        if *request.method() != Method::Post || !is_json {
            return refuse(400, "send JSON, with POST");
        }
        let mut body = Vec::new();
        if !request.as_reader().take(MAX_BYTES as u64 + 1).read_to_end(&mut body).is_ok_and(|size| size <= MAX_BYTES) {
            return refuse(413, "the grammar and the input are too large for the playground");
        }
        match serde_json::from_slice(&body).map_err(Into::into).and_then(|draft| playground.act(action, &draft)) {
            Ok(answer) => (200, "application/json", answer.to_string()),
            Err(error) => refuse(400, &format!("{error:#}")),
        }
    }

    /// The host is checked too, since another site's name can be made to lead to this address.
    fn is_from_own_page(&self, request: &Request) -> bool {
        let Some(host) = header(request, "Host") else { return false };
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost")
            && port.parse() == Ok(self.port)
            && header(request, "Origin").is_none_or(|origin| origin.strip_prefix("http://") == Some(host))
    }
}

fn header<'r>(request: &'r Request, name: &'static str) -> Option<&'r str> {
    request.headers().iter().find(|header| header.field.equiv(name)).map(|header| header.value.as_str())
}
