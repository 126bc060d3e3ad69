# `make` goes from method.py to article.pdf. It needs proxcov, its Python and pdflatex on the path.
LATEX := pdflatex -interaction=nonstopmode -halt-on-error article
METHODS := --plugin shrunk=method:shrunk --plugin lw=sklearn.covariance:LedoitWolf --strict

# proxcov knows best what is out of date, so every step always runs.
.PHONY: article.pdf
article.pdf: wine.csv
	proxcov sweep noise_sweep $(METHODS) --methods glasso,corrected,mm --name main --draws 10 \
		--over sigma=0.25,0.5,0.75 --over graph=chain,hub --set n=20 --set samples=100 \
		--set tune_for=kl --tune shrunk.share=0,0.5,1 --scores kl,f1
	proxcov sweep noise_sweep $(METHODS) --methods glasso,corrected --name wine --draws 10 \
		--over sigma=0,0.5,1 --data wine.csv --set standardize=true
	proxcov race glasso --plugin gradient=method:gradient --methods admm,auto --name speed --strict \
		--draws 5 --set graph=chain --set p=100 --set samples=100 --set alpha=0.1 --cores 1
	proxcov restyle --config report.yaml
	$(LATEX) > /dev/null || (tail -n 20 article.log; false)
	$(LATEX) > /dev/null
	@echo Wrote $@

wine.csv:
	python -c "from sklearn.datasets import load_wine; \
		load_wine(as_frame=True).data.to_csv('$@', index=False)"
