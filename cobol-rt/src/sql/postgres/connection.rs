//! Reaching the server, with the `sslmode` and `sslrootcert` of PostgreSQL's own clients.

use std::sync::Arc;
use std::time::Duration;

use postgres::config::SslMode;
use postgres::{Client, Config};
use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::crypto::{self, WebPkiSupportedAlgorithms};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use rustls::{ClientConfig, DigitallySignedStruct, RootCertStore, SignatureScheme};
use tokio_postgres_rustls::MakeRustlsConnect;

use crate::sql::{Error, error};

/// How long a server that cannot be reached, or has gone silent, is waited for.
const PATIENCE: Duration = Duration::from_secs(30);

pub(super) fn connect(url: &str, user: Option<(&str, &str)>) -> Result<Client, Error> {
    let after_user = url.rfind('@').unwrap_or(0);
    let (address, query) = url.split_at(url[after_user..].find('?').map_or(url.len(), |at| after_user + at));
    let (mut mode, mut roots, mut others) = ("prefer", None, Vec::new());
    for option in query.split(['?', '&']).filter(|option| !option.is_empty()) {
        match option.split_once('=') {
            Some(("sslmode", value)) => mode = value,
            Some(("sslrootcert", path)) => roots = Some(path),
            _ => others.push(option),
        }
    }
    // The driver's own message may quote a part of the password.
    let mut config: Config =
        format!("{address}?{}", others.join("&")).parse().map_err(|_| error::NO_SERVER.with("the URL is not valid"))?;
    if let Some((user, password)) = user {
        config.user(user).password(password);
    }
    if config.get_connect_timeout().is_none() {
        config.connect_timeout(PATIENCE);
    }
    if config.get_tcp_user_timeout().is_none() {
        config.tcp_user_timeout(PATIENCE).keepalives_idle(PATIENCE / 3).keepalives_interval(PATIENCE / 6);
    }
    config.ssl_mode(match mode {
        "disable" => SslMode::Disable,
        "allow" | "prefer" if roots.is_none() => SslMode::Prefer,
        "allow" | "prefer" | "require" | "verify-ca" | "verify-full" => SslMode::Require,
        _ => return Err(error::NO_SERVER.with("the sslmode is not valid")),
    });
    #[allow(deprecated, reason = "the provider with post-quantum key exchange takes minutes longer to compile")]
    let provider = Arc::new(crypto::ring::default_provider());
    let algorithms = provider.signature_verification_algorithms;
    let builder = ClientConfig::builder_with_provider(provider).with_safe_default_protocol_versions();
    let builder = builder.map_err(|failure| error::SYSTEM.with(failure.to_string()))?;
    let builder = if mode.starts_with("verify") || roots.is_some() {
        builder.with_root_certificates(trusted(roots)?)
    } else {
        builder.dangerous().with_custom_certificate_verifier(Arc::new(AnyServer(algorithms)))
    };
    Ok(config.connect(MakeRustlsConnect::new(builder.with_no_client_auth()))?)
}

/// The certificates in a file, or else the system's.
fn trusted(path: Option<&str>) -> Result<RootCertStore, Error> {
    let certificates = match path {
        None | Some("system") => rustls_native_certs::load_native_certs().certs,
        Some(path) => CertificateDer::pem_file_iter(path)
            .and_then(Iterator::collect)
            .map_err(|failure| error::NO_SERVER.with(format!("cannot read sslrootcert: {failure}")))?,
    };
    let mut roots = RootCertStore::empty();
    roots.add_parsable_certificates(certificates);
    Ok(roots)
}

/// `prefer` and `require` encrypt, but do not ask who the server is.
#[derive(Debug)]
struct AnyServer(WebPkiSupportedAlgorithms);

impl ServerCertVerifier for AnyServer {
    fn verify_server_cert(
        &self,
        _: &CertificateDer<'_>,
        _: &[CertificateDer<'_>],
        _: &ServerName<'_>,
        _: &[u8],
        _: UnixTime,
    ) -> Result<ServerCertVerified, rustls::Error> {
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        crypto::verify_tls12_signature(message, certificate, signature, &self.0)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        crypto::verify_tls13_signature(message, certificate, signature, &self.0)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.0.supported_schemes()
    }
}
