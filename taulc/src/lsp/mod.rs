//! The language server. It answers one message at a time, and checks grammars whenever no message is waiting.

mod checks;
mod document;
mod hints;
mod names;
mod views;
mod workspace;

use crate::console::{Console, Status};
use crate::grammar::GrammarOptions;
use anyhow::{Context, Result};
use checks::Checks;
use document::{Document, path_of};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use names::Cursor;
use serde_json::{Value, json};
use std::io::{self, Write};
use std::rc::Rc;
use std::sync::mpsc;
use workspace::Workspace;

struct Server {
    workspace: Workspace,
    checks: Checks,
    /// Whether a file may have changed since the last check.
    is_stale: bool,
    is_initialized: bool,
    is_shut_down: bool,
}

pub fn serve(options: &GrammarOptions, console: &mut Console) -> Result<()> {
    // Reading goes on meanwhile, so that a burst of edits leads to one check.
    let (sender, messages) = mpsc::channel();
    std::thread::spawn(move || {
        std::iter::from_fn(|| Message::read(&mut io::stdin().lock()).transpose()).try_for_each(|read| sender.send(read))
    });
    let (workspace, checks) = (Workspace::new(options.clone()), Checks::default());
    let mut server = Server { workspace, checks, is_stale: false, is_initialized: false, is_shut_down: false };
    loop {
        let waiting = messages.try_recv().ok();
        if !matches!(waiting, Some(Ok(Message::Notification(_)))) {
            server.publish(console)?;
        }
        let Some(message) = waiting.or_else(|| messages.recv().ok()) else { break };
        match message.context("cannot read the editor's message")? {
            Message::Request(request) => Message::from(server.respond(request)).write(console)?,
            Message::Notification(notice) if notice.method == "exit" => break,
            Message::Notification(notice) => server.notice(&notice.method, &notice.params),
            Message::Response(_) => {}
        }
    }
    if !server.is_shut_down {
        console.raise(Status::Errors);
    }
    Ok(())
}

impl Server {
    fn publish(&mut self, out: &mut impl Write) -> io::Result<()> {
        let due = if std::mem::take(&mut self.is_stale) { self.checks.refresh(&self.workspace) } else { Vec::new() };
        let notice = |params| Message::from(Notification::new("textDocument/publishDiagnostics".into(), params));
        due.into_iter().try_for_each(|params| notice(params).write(out))
    }

    fn respond(&mut self, Request { id, method, params }: Request) -> Response {
        let refuse = |code: ErrorCode, message: String| Response::new_err(id.clone(), code as i32, message);
        let answer = match &*method {
            _ if self.is_shut_down => return refuse(ErrorCode::InvalidRequest, "the server has shut down".into()),
            "initialize" => self.initialize(&params),
            _ if !self.is_initialized => {
                return refuse(ErrorCode::ServerNotInitialized, "`initialize` comes first".into());
            }
            "shutdown" => {
                self.is_shut_down = true;
                Value::Null
            }
            _ => match self.answer(&method, &params) {
                Ok(Some(answer)) => answer,
                Ok(None) => return refuse(ErrorCode::MethodNotFound, format!("there is no method `{method}`")),
                Err(error) => return refuse(ErrorCode::RequestFailed, error.to_string()),
            },
        };
        Response::new_ok(id, answer)
    }

    fn initialize(&mut self, params: &Value) -> Value {
        let folders = params["workspaceFolders"].as_array().into_iter().flatten().map(|folder| &folder["uri"]);
        let mut folders: Vec<_> = folders.chain([&params["rootUri"]]).filter_map(Value::as_str).collect();
        folders.dedup();
        folders.into_iter().for_each(|uri| self.workspace.search(&path_of(uri)));
        self.is_initialized = true;
        let legend = json!({"tokenTypes": views::TOKEN_TYPES, "tokenModifiers": ["definition"]});
        json!({
            "serverInfo": {"name": "taulc", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": "utf-16",
                "textDocumentSync": {"openClose": true, "change": 1, "save": true},
                "definitionProvider": true,
                "referencesProvider": true,
                "documentHighlightProvider": true,
                "renameProvider": {"prepareProvider": true},
                "completionProvider": {"triggerCharacters": ["@", "$"]},
                "hoverProvider": true,
                "documentSymbolProvider": true,
                "documentFormattingProvider": true,
                "semanticTokensProvider": {"legend": legend, "full": true},
            },
        })
    }

    /// `None` for a method that the server does not know.
    fn answer(&self, method: &str, params: &Value) -> Result<Option<Value>> {
        let uri = params["textDocument"]["uri"].as_str().unwrap_or_default();
        let document = || self.workspace.document(&path_of(uri)).with_context(|| format!("cannot read `{uri}`"));
        let cursor = || document().map(|document| Cursor::new(&self.workspace, document, &params["position"]));
        Ok(Some(match method.strip_prefix("textDocument/").unwrap_or_default() {
            "definition" => cursor()?.definition(&self.workspace),
            "references" => cursor()?.references(params["context"]["includeDeclaration"] == true),
            "documentHighlight" => cursor()?.highlights(),
            "prepareRename" => cursor()?.prepare_rename()?,
            "rename" => cursor()?.rename(params["newName"].as_str().unwrap_or_default())?,
            "completion" => hints::completion(&cursor()?),
            "hover" => hints::hover(&cursor()?, self.checks.readable(&path_of(uri))).into(),
            "documentSymbol" => views::symbols(&*document()?),
            "formatting" => views::formatting(&*document()?),
            "semanticTokens/full" => views::semantic_tokens(&*document()?, &cursor()?.files),
            _ => return Ok(None),
        }))
    }

    fn notice(&mut self, method: &str, params: &Value) {
        let uri = params["textDocument"]["uri"].as_str().unwrap_or_default();
        let (path, workspace) = (path_of(uri), &mut self.workspace);
        let document = |text: &str| Rc::new(Document::new(uri.to_owned(), &path, text));
        let list = |key: &str| params[key].as_array().into_iter().flatten();
        match method {
            "textDocument/didOpen" => {
                let text = params["textDocument"]["text"].as_str().unwrap_or_default();
                workspace.open.insert(path.clone(), document(text));
                workspace.search_near(&path);
            }
            "textDocument/didChange" => {
                if let Some(open) = workspace.open.get_mut(&path) {
                    list("contentChanges").for_each(|change| *open = document(&open.edited(change)));
                }
            }
            "textDocument/didSave" => workspace.search_near(&path),
            "textDocument/didClose" => _ = workspace.open.remove(&path),
            "workspace/didChangeWatchedFiles" => {
                workspace.note(list("changes").filter_map(|change| change["uri"].as_str()).map(path_of));
            }
            _ => return,
        }
        self.is_stale = true;
    }
}
