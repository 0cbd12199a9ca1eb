FROM python:3.11-slim AS build
RUN python -m venv /opt/ratemaking
WORKDIR /source
COPY requirements.txt .
RUN /opt/ratemaking/bin/pip install --no-cache-dir --requirement requirements.txt
COPY . .
RUN /opt/ratemaking/bin/pip install --no-cache-dir --no-deps .

FROM python:3.11-slim
RUN useradd --uid 10001 --create-home ratemaking
COPY --from=build /opt/ratemaking /opt/ratemaking
ENV PATH=/opt/ratemaking/bin:$PATH
ENV PYTHONUNBUFFERED=1 OPENBLAS_NUM_THREADS=1 RATEMAKING_BIND=0.0.0.0:8000
USER 10001
WORKDIR /home/ratemaking
EXPOSE 8000
CMD ["gunicorn", "--config", "python:ratemaking.site.gunicorn_settings"]
