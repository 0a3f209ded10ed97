package dev.fadewire.cli.internal.control;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.fadewire.bridge.internal.scenario.LinkSettings;
import dev.fadewire.cli.internal.report.Json;
import dev.fadewire.emulator.internal.InputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URLEncoder;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;

/** One request to a running emulator. The JDK's HTTP client cannot use a Unix socket, and this needs little of HTTP. */
public final class ControlClient {
    private final Path socket;

    public ControlClient(Path socket) {
        this.socket = socket;
    }

    public String get(String path, boolean asText) throws IOException {
        return exchange("GET " + path, asText, new byte[0]);
    }

    /** Changes one of the "links" or "stations", or with an empty name all, and returns the settings now in force. */
    public String change(String kind, String name, LinkSettings options, boolean asText) throws IOException {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        try (JsonGenerator json = new JsonFactory().createGenerator(body)) {
            json.writeStartObject();
            Json.fields(json, options.toKeysAndProfiles());
            json.writeEndObject();
        }
        return exchange(
                "PATCH /v1/" + kind + "/" + URLEncoder.encode(name, UTF_8).replace("+", "%20"),
                asText,
                body.toByteArray());
    }

    private String exchange(String methodAndPath, boolean asText, byte[] body) throws IOException {
        try (SocketChannel channel = SocketChannel.open(UnixDomainSocketAddress.of(socket))) {
            OutputStream out = Channels.newOutputStream(channel);
            out.write((methodAndPath + " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nAccept: "
                            + (asText ? "text/plain" : "application/json") + "\r\nContent-Length: " + body.length
                            + "\r\n\r\n")
                    .getBytes(UTF_8));
            out.write(body);
            String[] headAndBody =
                    new String(Channels.newInputStream(channel).readAllBytes(), UTF_8).split("\r\n\r\n", 2);
            if (headAndBody.length < 2) {
                throw new IOException("the emulator ended before it answered");
            }
            if (!headAndBody[0].startsWith("HTTP/1.1 200")) {
                throw new InputException(headAndBody[1].strip());
            }
            return headAndBody[1];
        }
    }
}
