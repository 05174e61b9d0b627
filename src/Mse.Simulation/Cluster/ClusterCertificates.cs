using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Mse.Simulation;

/// <summary>
/// A cluster's own authority and a certificate that it signed.
/// A peer is trusted if, and only if, that authority signed its certificate too.
/// </summary>
internal sealed record ClusterCertificates(X509Certificate2 Authority, X509Certificate2 Node)
{
    private const string AuthorityFile = "authority.pem";
    private const string NodeFile = "node.pem";
    private const string KeyFile = "node.key";
    private const string Remake =
        "Make a new folder with 'mse certificates --out DIR', and give it to the run and to every worker.";

    /// <summary>The authority's key is never stored, so nobody can sign another certificate.</summary>
    public static void Create(string folder, DateTimeOffset expiry)
    {
        if (File.Exists(folder))
            throw new InputException(new Location(folder), "this is a file. Name a folder for the certificates.");
        if (
            ((string[])[AuthorityFile, NodeFile, KeyFile]).FirstOrDefault(name => File.Exists(Path.Combine(folder, name))) is
            { } existing
        )
            throw new InputException(
                new Location(folder),
                $"this folder already holds {existing}, which a cluster may be using. Choose another folder."
            );

        // A day early, for machines whose clocks differ.
        DateTimeOffset start = DateTimeOffset.UtcNow.AddDays(-1);
        using ECDsa authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using ECDsa nodeKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using X509Certificate2 authority = Request($"Mse authority {Guid.NewGuid():N}", authorityKey, isAuthority: true)
            .CreateSelfSigned(start, expiry);
        CertificateRequest request = Request("Mse node", nodeKey, isAuthority: false);
        request.CertificateExtensions.Add(
            new X509EnhancedKeyUsageExtension(
                [new Oid("1.3.6.1.5.5.7.3.1", "server"), new Oid("1.3.6.1.5.5.7.3.2", "client")],
                critical: false
            )
        );
        request.CertificateExtensions.Add(
            X509AuthorityKeyIdentifierExtension.CreateFromCertificate(
                authority,
                includeKeyIdentifier: true,
                includeIssuerAndSerial: false
            )
        );
        using X509Certificate2 node = request.Create(authority, start, expiry, RandomNumberGenerator.GetBytes(16));

        Directory.CreateDirectory(folder);
        WritePrivately(Path.Combine(folder, AuthorityFile), authority.ExportCertificatePem());
        WritePrivately(Path.Combine(folder, NodeFile), node.ExportCertificatePem());
        WritePrivately(Path.Combine(folder, KeyFile), nodeKey.ExportPkcs8PrivateKeyPem());
    }

    /// <summary>
    /// For loopback: this user's own, made at first use.
    /// Other users of the machine cannot read them, so cannot pose as either end.
    /// </summary>
    public static ClusterCertificates OfThisUser()
    {
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        string[] places =
        [
            .. home.Length > 0 ? [Path.Combine(home, ".mse")] : (string[])[],
            Path.Combine(Path.GetTempPath(), $"mse-{Environment.UserName}"),
        ];
        return InPrivateFolder(
            places.FirstOrDefault(PrivateFolder.TryClaim)
                ?? throw new InputException(
                    $"'{places[0]}' cannot be made a folder that only you can write. "
                        + "Put that right, or use 'mse certificates' and --certificates."
                )
        );
    }

    /// <summary>Loads those under a folder, and makes them if there are none. Several processes may do so at once.</summary>
    public static ClusterCertificates InPrivateFolder(string parent)
    {
        string folder = Path.Combine(parent, "loopback");
        if (Directory.Exists(folder))
            return Load(folder);
        string draft = Path.Combine(parent, Path.GetRandomFileName());
        Create(draft, DateTimeOffset.UtcNow.AddYears(100));
        try
        {
            Directory.Move(draft, folder);
        }
        catch (IOException) when (Directory.Exists(folder))
        {
            Directory.Delete(draft, recursive: true);
        }

        return Load(folder);
    }

    public static ClusterCertificates Load(string folder)
    {
        var place = new Location(folder);
        string Read(string name) =>
            File.Exists(Path.Combine(folder, name))
                ? File.ReadAllText(Path.Combine(folder, name))
                : throw new InputException(place, $"there is no {name} here. Name a folder that 'mse certificates' wrote.");
        try
        {
            // Windows cannot use a key for TLS until it has been through PKCS #12.
            using X509Certificate2 node = X509Certificate2.CreateFromPem(Read(NodeFile), Read(KeyFile));
            var loaded = new ClusterCertificates(
                X509Certificate2.CreateFromPem(Read(AuthorityFile)),
                X509CertificateLoader.LoadPkcs12(node.Export(X509ContentType.Pkcs12), null)
            );
            if (node.NotAfter < DateTime.Now)
                throw new InputException(place, Invariant($"these certificates expired on {node.NotAfter:yyyy-MM-dd}. {Remake}"));
            return loaded.Trusts(node)
                ? loaded
                : throw new InputException(place, $"{NodeFile} is not signed by {AuthorityFile}, or is not yet valid. {Remake}");
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new InputException(place, $"these certificates are damaged ({error.Message.TrimEnd('.')}). {Remake}");
        }
    }

    public bool Trusts(X509Certificate2? peer)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.Add(Authority);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return peer is not null && chain.Build(peer);
    }

    private static CertificateRequest Request(string name, ECDsa key, bool isAuthority)
    {
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(
            new X509BasicConstraintsExtension(
                isAuthority,
                hasPathLengthConstraint: isAuthority,
                pathLengthConstraint: 0,
                critical: true
            )
        );
        request.CertificateExtensions.Add(
            new X509KeyUsageExtension(
                isAuthority ? X509KeyUsageFlags.KeyCertSign : X509KeyUsageFlags.DigitalSignature,
                critical: true
            )
        );
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        return request;
    }

    private static void WritePrivately(string path, string pem)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        using var writer = new StreamWriter(path, options);
        writer.Write(pem + "\n");
    }
}
