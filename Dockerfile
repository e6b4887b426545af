# docker build -t tqdm . && tar -cf - dir | docker run -i --rm --log-driver none tqdm --bytes > dir.tar
ARG BASE=node:22-slim

FROM ${BASE} AS build
WORKDIR /opt/tqdm
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts && chmod -R a+rX .

FROM ${BASE}
WORKDIR /opt/tqdm
COPY --from=build /opt/tqdm/node_modules node_modules
COPY --from=build /opt/tqdm/package.json /opt/tqdm/LICENSE ./
COPY --from=build /opt/tqdm/bin bin
COPY --from=build /opt/tqdm/dist dist
COPY --from=build /opt/tqdm/man man
COPY --from=build /opt/tqdm/completions completions
# `docker run -i` gives the container no terminal, though the person who runs it has one.
ENV TQDM_DISPLAY=bar
USER 65534:65534
ENTRYPOINT ["node", "/opt/tqdm/bin/tqdm.js"]
