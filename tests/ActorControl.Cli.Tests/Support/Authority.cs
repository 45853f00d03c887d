using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ActorControl.Tests;

namespace ActorControl.Cli.Tests;

internal static class Authority
{
    /// <summary>
    /// Makes an authority and one certificate signed by it, and returns the options that name their files.
    /// </summary>
    public static string[] NewOptions(Scratch folder, string name)
    {
        using var authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var (from, until) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var root = new CertificateRequest($"CN={name} authority", authorityKey, HashAlgorithmName.SHA256);
        root.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using var authority = root.CreateSelfSigned(from, until);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        using var certificate = request.Create(authority, from, until, [1]);
        return
        [
            "--certificate", folder.Write($"{name}.pem", certificate.ExportCertificatePem()),
            "--key", folder.Write($"{name}.key", key.ExportPkcs8PrivateKeyPem()),
            "--authority", folder.Write($"{name}-authority.pem", authority.ExportCertificatePem()),
        ];
    }

    /// <summary>The PEM texts of a root, an intermediate below it, and a certificate below that with its key.</summary>
    public static (string Root, string Intermediate, string Certificate, string Key) NewChain()
    {
        var (from, until) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        static CertificateRequest Request(string name, ECDsa key, bool isAuthority) =>
            new($"CN={name}", key, HashAlgorithmName.SHA256)
            {
                CertificateExtensions = { new X509BasicConstraintsExtension(isAuthority, false, 0, critical: true) },
            };

        using ECDsa rootKey = ECDsa.Create(), middleKey = ECDsa.Create(), key = ECDsa.Create();
        using var root = Request("root", rootKey, isAuthority: true).CreateSelfSigned(from, until);
        using var middle = Request("middle", middleKey, isAuthority: true).Create(root, from, until, [1]);
        using var signer = middle.CopyWithPrivateKey(middleKey);
        using var own = Request("node", key, isAuthority: false).Create(signer, from, until, [2]);
        return (
            root.ExportCertificatePem(), middle.ExportCertificatePem(), own.ExportCertificatePem(),
            key.ExportPkcs8PrivateKeyPem());
    }
}
