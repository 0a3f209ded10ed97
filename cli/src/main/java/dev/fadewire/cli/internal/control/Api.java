package dev.fadewire.cli.internal.control;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.fadewire.bridge.internal.driver.Report;
import dev.fadewire.bridge.internal.io.CallersRights;
import dev.fadewire.bridge.internal.scenario.OptionReader;
import dev.fadewire.bridge.internal.scenario.YamlNode;
import dev.fadewire.cli.internal.report.Assets;
import dev.fadewire.cli.internal.report.Json;
import dev.fadewire.cli.internal.report.Metrics;
import dev.fadewire.cli.internal.report.ReportJson;
import dev.fadewire.cli.internal.report.ReportText;
import dev.fadewire.emulator.internal.channel.FadeSnapshot;
import dev.fadewire.emulator.internal.engine.Direction;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The routes of the HTTP API. Access control is in {@link WebGuard}. */
final class Api {
    private static final String JSON = "application/json";
    private static final String TEXT = "text/plain; charset=utf-8";
    private static final String FADES = "/v1/fades/";
    private static final int FADE_MILLIS = 1000;
    private static final Pattern CHANGEABLE = Pattern.compile("(?s)/v1/(?:links(?:/(.+)?)?|stations/(.+))");
    private static final Set<String> FILES =
            Set.of("/dashboard.js", "/plots.js", "/map.js", "/dashboard.css", "/uplot.js", "/uplot.css");

    record Answer(HttpResponseStatus status, String type, String body) {
        static Answer ok(String type, String body) {
            return new Answer(HttpResponseStatus.OK, type, body);
        }
    }

    private final Controls controls;

    Api(Controls controls) {
        this.controls = controls;
    }

    Answer answer(FullHttpRequest request) throws IOException {
        String path = new QueryStringDecoder(request.uri()).path();
        Matcher target = CHANGEABLE.matcher(path);
        boolean isChange = target.matches();
        if (!request.method().equals(isChange ? HttpMethod.PATCH : HttpMethod.GET)) {
            return error(
                    request, HttpResponseStatus.METHOD_NOT_ALLOWED, "use " + (isChange ? "PATCH" : "GET") + " here.");
        }
        if (isChange) {
            YamlNode body = YamlNode.parse("request", request.content().toString(UTF_8));
            controls.change(
                    Stream.ofNullable(target.group(1)).toList(),
                    Stream.ofNullable(target.group(2)).toList(),
                    CallersRights.get().during(() -> OptionReader.read(body, List.of(), Path.of(""), note -> {})));
            return wantsText(request) ? Answer.ok(TEXT, ReportText.settings(controls.status())) : status(request);
        }
        if (path.startsWith(FADES)) {
            return fade(request, path.substring(FADES.length()));
        }
        return switch (path) {
            case "/v1/status" -> status(request);
            case "/v1/scenario" -> Answer.ok("application/yaml", controls.recording());
            case "/metrics" -> Answer.ok("text/plain; version=0.0.4; charset=utf-8", Metrics.of(controls.status()));
            case "/" -> file("index.html");
            default ->
                FILES.contains(path)
                        ? file(path.substring(1))
                        : error(request, HttpResponseStatus.NOT_FOUND, "there is nothing here. Try /v1/status.");
        };
    }

    static Answer error(HttpRequest request, HttpResponseStatus status, String message) {
        String quoted = new String(JsonStringEncoder.getInstance().quoteAsString(message));
        return wantsText(request)
                ? new Answer(status, TEXT, message)
                : new Answer(status, JSON, "{\"error\": \"" + quoted + "\"}\n");
    }

    private Answer status(HttpRequest request) throws IOException {
        Report report = controls.status();
        if (wantsText(request)) {
            return Answer.ok(TEXT, ReportText.settings(report) + ReportText.of(report, Direction.BOTH));
        }
        ByteArrayOutputStream json = new ByteArrayOutputStream();
        ReportJson.write(report, Direction.BOTH, json);
        return Answer.ok(JSON, json.toString(UTF_8));
    }

    /** The gain of a port's path for each millisecond up to its latest frame. */
    private Answer fade(HttpRequest request, String name) throws IOException {
        FadeSnapshot fade = controls.status().ports().stream()
                .filter(port -> port.name().equals(name))
                .findFirst()
                .map(port -> port.status().fade())
                .orElse(null);
        if (fade == null) {
            return error(
                    request,
                    HttpResponseStatus.NOT_FOUND,
                    "no frame of '" + name
                            + "' has met a fade. Name a direction or a station that has fade_db in /v1/status.");
        }
        List<Double> gainsDb = IntStream.rangeClosed(-FADE_MILLIS, 0)
                .mapToObj(millis -> Math.rint(100 * fade.gainDb(millis / 1e3)) / 100)
                .toList();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Json.write(out, json -> Json.field(json, "fade_db", gainsDb));
        return Answer.ok(JSON, out.toString(UTF_8));
    }

    private static Answer file(String resource) {
        String type = resource.endsWith(".js")
                ? "text/javascript"
                : "text/" + resource.substring(resource.lastIndexOf('.') + 1);
        return Answer.ok(type + "; charset=utf-8", Assets.text(resource));
    }

    private static boolean wantsText(HttpRequest request) {
        return request.headers().get(HttpHeaderNames.ACCEPT, "").equals("text/plain");
    }
}
