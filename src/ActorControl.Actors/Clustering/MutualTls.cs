using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ActorControl.Models;
using Akka.Remote.Transport.DotNetty;

namespace ActorControl.Actors;

/// <summary>
/// Admits exactly the peers whose certificate the user's authority signed. The machine's own roots count for nothing.
/// </summary>
internal sealed class MutualTls(X509Certificate2 own, X509Certificate2Collection authorities)
{
    public event Action<Refusal>? Refused;

    public DotNettySslSetup Setup => new(
        own,
        suppressValidation: false,
        requireMutualAuthentication: true,
        (certificate, _, peer, _, _) => Admit(certificate, peer));

    public static MutualTls Load(TlsFiles files)
    {
        var identity = $"the certificate {files.Certificate} with its unencrypted key {files.Key}";
        var tls = new MutualTls(
            Read(identity, () => ReadIdentity(files)),
            Read($"the authority's certificate {files.Authority}", () => ReadAuthorities(files.Authority)));
        return tls.OwnMistake(files) is { } mistake ? throw new InputException(mistake) : tls;
    }

    public bool Admit(X509Certificate2? certificate, string peer)
    {
        var flaw = certificate is null ? "is missing" : FlawOf(certificate);
        if (flaw is not null)
        {
            Refused?.Invoke(new Refusal($"Refused a peer whose certificate {flaw}.", peer));
        }

        return flaw is null;
    }

    private static X509Certificate2 ReadIdentity(TlsFiles files)
    {
        // Windows cannot use a key for TLS straight from PEM.
        using var pem = X509Certificate2.CreateFromPemFile(files.Certificate, files.Key);
        return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), password: null);
    }

    private static X509Certificate2Collection ReadAuthorities(string path)
    {
        var authorities = new X509Certificate2Collection();
        authorities.ImportFromPemFile(path);
        return authorities.Count > 0 ? authorities : throw new CryptographicException("It holds no certificate.");
    }

    private static T Read<T>(string what, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception)
            when (exception is IOException or UnauthorizedAccessException
                or CryptographicException or ArgumentException)
        {
            throw new InputException($"Cannot read {what} as PEM: {exception.Message}");
        }
    }

    /// <summary>What is wrong with this process's own files, and what to do; null if they fit each other.</summary>
    private string? OwnMistake(TlsFiles files)
    {
        if (FlawOf(own) is not { } flaw)
        {
            return null;
        }

        using var chain = NewChain();
        chain.Build(own);
        var top = chain.ChainElements[^1].Certificate;
        var lacksIssuer = chain.ChainStatus.Any(status => status.Status.HasFlag(X509ChainStatusFlags.PartialChain));
        var remake = $"Make a new one with the authority {files.Authority}";
        return !lacksIssuer ? $"{files.Certificate} {flaw}. {remake}."
            : authorities.Contains(top)
                ? $"{files.Authority} holds the intermediate authority '{top.Subject}', and must hold the root too. "
                    + $"Append the certificate of '{top.Issuer}' to it, and so on up to the root."
            : $"{files.Certificate} {flaw}, but by '{top.Issuer}'. {remake} or, if that signer is an intermediate "
                + "authority below it, append the signer's certificate to that file.";
    }

    private string? FlawOf(X509Certificate2 certificate)
    {
        using var chain = NewChain();
        return chain.Build(certificate) ? null
            : chain.ChainStatus.All(status => status.Status == X509ChainStatusFlags.NotTimeValid)
                ? "has expired or is not yet valid"
            : "is not signed by the authority";
    }

    /// <summary>Of the authorities, .NET trusts the self-signed ones, and takes the others for intermediates.</summary>
    private X509Chain NewChain()
    {
        var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return chain;
    }
}
